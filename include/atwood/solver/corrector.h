#pragma once

#include <optional>

#include "atwood/hho/condensed_system.h"
#include "atwood/hho/face_density.h"
#include "atwood/hho/problem_data.h"
#include "atwood/solver/free_drift.h"
#include "atwood/solver/settings.h"

namespace atwood {

/// The equations F(W, (W - base) / step, time) = 0.
struct Stage {
  Rate rate() const { return Rate::implicit(base, step); }

  double time;
  double step;
  const State& base;
};

/// One iteration on the equations of a stage: the transported fields and then the flow, or Newton's method on
/// all. All calls are collective.
class Corrector {
 public:
  /// Without `solves_transport`, the transported fields are uniform and stay so.
  Corrector(Discretization& discretization, ProblemData& data, const SolverSettings& settings,
            bool solves_transport);

  /// Resets in a guess what no correction would: the pressure's free constant, and uniform fields.
  /// Extrapolated from stage to stage, their round-off could grow without bound.
  void anchor(State& guess) const;

  /// Counts the flow's linear iterations. With `renews_jacobians` each is assembled just before its use.
  /// For `reduction`, see FaceSolver::solve.
  Fgmres::Result apply(const Stage& stage, State& state, bool renews_jacobians, double reduction);

  /// Renews the Jacobians, for a state whose transported fields are not to change.
  void renew(const Stage& stage, State& state);
  /// The second half of apply(), with the kept Jacobian.
  Fgmres::Result correct_flow(const Stage& stage, State& state, double reduction);

  /// Makes the transported fields' rates fit a state that the limiter has changed. `step` is that of the run.
  void find_transport_rates(double time, double step, State& state, State& rate);

  /// Whether FGMRES has taken so long that a richer coarse level will pay.
  bool& has_struggled() { return has_struggled_; }
  /// Whether multigrid has failed, and a factorisation has taken its place.
  bool has_fallen_back() const { return flow_.face_solver().has_fallen_back(); }

 private:
  void renew_transport(const Stage& stage, const State& state);
  void renew_flow(const Stage& stage, const State& state);
  bool outlasts_viscosity(const Stage& stage, const State& state) const;
  /// Density stabilisation couples the cells' rates, so they take a solve.
  void solve_for_transport_rates(double step, const State& state, State& rate);
  FaceSolver::Method flow_method(const State& state, const Rate& rate) const;
  FaceSolver::Method transport_method(const State& state, const Rate& rate) const;

  Discretization& discretization_;
  ProblemData& data_;
  const SolverSettings& settings_;
  std::optional<FaceDensity> face_values_;
  std::optional<CondensedSystem> transport_;
  std::optional<CondensedSystem> transport_rates_;
  CondensedSystem flow_;  ///< With the transported fields too, for Newton's method.
  FreeDrift drift_;
  bool drift_is_pinned_ = false;  ///< In the kept Jacobian.
  bool has_struggled_ = false;
};

}  // namespace atwood
