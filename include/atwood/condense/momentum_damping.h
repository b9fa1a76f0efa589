#pragma once

#include "atwood/form/equations.h"
#include "atwood/form/gather.h"
#include "atwood/space/face_mass_matrix.h"

namespace atwood {

/// Keeps the updates of a kept Jacobian from overshooting where heavy fluid has arrived since.
///
/// The momentum equation of a cell or a face scales with the density there, which may grow a thousandfold in
/// one stage. Its residual is therefore scaled back to what the Jacobian knows. That does not change the
/// solution.
class MomentumDamping {
 public:
  explicit MomentumDamping(Equations& equations);

  /// For the state at which the Jacobian is taken. Collective.
  void note_jacobian(const State& state, const Rate& rate, const Data& data);
  /// For the state that is to be corrected. Collective.
  void update(const State& state, const Rate& rate, const Data& data);
  /// To a batch's residual.
  void apply(const LocalState& local, Simd* rows);

 private:
  Simd mean_density(const Simd* cell) const;
  void find_ties(const State& state, const Rate& rate, const Data& data);

  Equations& equations_;
  const Space& space_;
  int n_points_;
  std::vector<double> ties_, noted_ties_;  ///< For each face, at its quadrature points.
  std::vector<Simd> noted_means_;
  FaceMassMatrix noted_, present_;
  Gatherer gather_;
  std::vector<Simd> local_ties_, local_noted_ties_, modes_, product_;
};

}  // namespace atwood
