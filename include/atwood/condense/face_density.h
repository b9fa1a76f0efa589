#pragma once

#include "atwood/form/equations.h"
#include "atwood/form/gather.h"
#include "atwood/space/face_mass_matrix.h"

namespace atwood {

/// Solves the faces' equations of the transported fields, each on its own, for given cell unknowns.
///
/// These equations scale with |u . n|, which can change by orders of magnitude between iterations, so no kept
/// Jacobian fits them. With them solved exactly, what remains depends mildly on the velocity.
/// Diffusion ties the faces to each other. This is then a step of Jacobi's method, and a Jacobian does the
/// rest.
class FaceDensity {
 public:
  FaceDensity(Equations& equations, const Selection& fields);

  /// Collective.
  void solve(State& state, const Rate& rate, const Data& data);

  /// Notes that the Jacobian of these fields is taken at the state of the last solve().
  void note_jacobian(const Selection& fields);
  /// For each face and transported field, the factor that makes its defect safe for that Jacobian: less than
  /// one where the equation has become far steeper since. Empty if no field diffuses.
  const std::vector<double>& weights() const { return weights_; }

 private:
  void solve_group(int field, int first_face, State& state);

  Equations& equations_;
  const Space& space_;
  Selection fields_;
  const Transform& transform_;
  int n_modes_;
  int n_points_;
  int terms_per_face_;
  FaceMassMatrix mass_matrix_;
  LargeVector<double> terms_;  ///< For each face, as WeakForm::face_mass_terms.
  std::vector<double> slopes_, noted_slopes_, weights_;
  Gatherer gather_;
  std::vector<Simd> local_terms_;
  std::vector<Simd> correction_;
};

}  // namespace atwood
