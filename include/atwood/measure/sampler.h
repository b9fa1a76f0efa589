#pragma once

#include "atwood/measure/locate.h"
#include "atwood/measure/snapshot.h"

namespace atwood {

/// The density, the pressure, and the other transported fields.
std::vector<std::string> scalar_names(const Layout& layout);
/// The modes of one of those in a batch.
const Simd* scalar_modes(const Snapshot& snapshot, int batch, int scalar);

/// The fields at fixed points. Sampling is collective, and all ranks get the values: not a number for a point
/// outside the mesh.
class Sampler {
 public:
  Sampler(const Discretization& discretization, std::vector<Location> locations);

  const std::vector<Location>& locations() const { return locations_; }

  std::vector<double> density(const State& state) const;
  /// For each point the components of the velocity, then the scalars as scalar_names() has them.
  std::vector<double> flow(const Snapshot& snapshot) const;

 private:
  /// A point of this rank.
  struct Site {
    std::size_t index;
    int batch;
    int lane;
  };

  /// The value at a site of the polynomial whose mode i is `mode(i)`.
  template <typename Function>
  double evaluate(int site, int n_modes, const Function& mode) const;
  void share(std::vector<double>& values, int per_point) const;

  const Discretization& discretization_;
  std::vector<Location> locations_;
  std::vector<Site> sites_;
  Matrix basis_values_;  ///< A row for each site, to the velocity's degree.
};

}  // namespace atwood
