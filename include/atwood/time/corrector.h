#pragma once

#include <optional>

#include "atwood/hho/condensed_system.h"
#include "atwood/hho/face_density.h"
#include "atwood/hho/problem_data.h"
#include "atwood/time/settings.h"

namespace atwood {

/// One iteration on the equations of a stage: the density and then the flow, or Newton's method on both.
/// All calls are collective.
class Corrector {
 public:
  /// Without `solves_density`, the density is uniform and stays so.
  Corrector(Discretization& discretization, ProblemData& data, const SolverSettings& settings,
            bool solves_density);

  /// Resets in a guess what no correction would: the pressure's free constant, and a uniform density.
  /// Extrapolated from stage to stage, their round-off could grow without bound.
  void anchor(State& guess) const;

  /// Counts the flow's linear iterations. With `renews_jacobians` each is assembled just before its use.
  /// For `reduction`, see FaceSolver::solve.
  Fgmres::Result apply(State& state, const Rate& rate, bool renews_jacobians, double reduction);

  /// For a state whose density is not to change.
  void renew(State& state, const Rate& rate);
  /// The second half of apply(), with the kept Jacobian.
  Fgmres::Result correct_flow(State& state, const Rate& rate, double reduction);

  /// Makes the density's rate fit a state that the limiter has changed. `step` is that of the run.
  void find_density_rate(State& state, State& rate, double step);

  /// Whether multigrid has failed, and a factorisation has taken its place.
  bool has_fallen_back() const { return flow_.face_solver().has_fallen_back(); }

 private:
  void renew_density(const State& state, const Rate& rate);
  void renew_flow(const State& state, const Rate& rate);
  /// Density stabilisation couples the cells' rates, so they take a solve.
  void solve_for_density_rate(const State& state, State& rate, double step);
  FaceSolver::Method flow_method(const State& state, const Rate& rate) const;
  FaceSolver::Method density_method(const State& state, const Rate& rate) const;

  Discretization& discretization_;
  ProblemData& data_;
  const SolverSettings& settings_;
  std::optional<FaceDensity> face_density_;
  std::optional<CondensedSystem> density_;
  std::optional<CondensedSystem> density_rate_;
  CondensedSystem flow_;        ///< With the density too, for Newton's method.
  bool has_struggled_ = false;  ///< Whether FGMRES has taken so long that a richer coarse level will pay.
};

}  // namespace atwood
