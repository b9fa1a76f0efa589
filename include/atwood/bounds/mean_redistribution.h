#pragma once

#include "atwood/base/interval.h"
#include "atwood/mesh/mesh.h"

namespace atwood {

/// Brings the cells' mean densities within bounds by fluxes through faces, so mass is conserved locally.
///
/// Only what is in excess moves. It walks from cell to cell towards the nearest with room, which is at the
/// interface that made it. Unlike a flux correction this needs no low-order solution, and so no limit on the
/// step.
class MeanRedistribution {
 public:
  /// Without `volumes`, the cells are straight.
  explicit MeanRedistribution(const Mesh& mesh, std::vector<double> volumes = {});

  /// Collective. Where the whole domain has no room, the means are clipped.
  void apply(const Interval& bounds, std::vector<double>& means);

 private:
  /// `sign` is 1 for an upper bound and -1 for a lower one.
  void enforce(double bound, double sign, double negligible, std::vector<double>& means);
  /// Adds each cell's value to its faces, over all ranks.
  void sum_on_faces(const std::vector<double>& cell_values);

  const Mesh& mesh_;
  std::vector<double> volumes_;
  std::vector<std::vector<int>> interior_faces_;
  std::vector<double> distances_;  ///< In cells, to the nearest with room, as far as it is known.
  std::vector<double> distance_sums_;
  std::vector<double> fluxes_;
};

}  // namespace atwood
