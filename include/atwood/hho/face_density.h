#pragma once

#include "atwood/hho/discretization.h"

namespace atwood {

/// Solves the faces' equations of the transported fields, each on its own, for given cell unknowns.
///
/// These equations scale with |u . n|, which can change by orders of magnitude between iterations, so no kept
/// Jacobian fits them. With them solved exactly, what remains depends mildly on the velocity.
class FaceDensity {
 public:
  explicit FaceDensity(const Discretization& discretization);

  /// Collective.
  void solve(State& state, const Rate& rate);

 private:
  void solve_group(int field, int first_face, State& state);

  const Discretization& discretization_;
  const Transform& transform_;
  int n_modes_;
  int n_points_;
  int terms_per_face_;
  Table mass_matrix_;          ///< From a weight at the points to the lower triangle, by rows.
  LargeVector<double> terms_;  ///< For each face, as WeakForm::face_mass_terms.
  LocalState local_;
  std::vector<Simd> local_terms_;
  std::vector<Simd> matrix_;
  std::vector<Simd> correction_;
};

}  // namespace atwood
