#pragma once

#include <memory>

#include "atwood/solver/free_drift.h"
#include "atwood/solver/mean_flow.h"
#include "atwood/solver/transport_solver.h"

namespace atwood {

/// One iteration on the equations of a stage: the transported fields, and then the flow. For Newton's method,
/// and in steps that outlast their buoyancy, fields are solved for together with the flow. All calls are
/// collective.
class Corrector {
 public:
  Corrector(Discretization& discretization, ProblemData& data, const SolverSettings& settings);

  /// Resets in a guess what no correction would: the pressure's free constant, and uniform fields.
  /// Extrapolated from stage to stage, their round-off could grow without bound.
  void anchor(State& guess) const;

  /// Counts the linear iterations of the flow and of diffusion. With `renews_jacobians` each is assembled
  /// just before its use. For `reduction`, see FaceSolver::solve.
  Fgmres::Result apply(const Stage& stage, State& state, bool renews_jacobians, double reduction);

  /// Renews the Jacobians, for a state whose transported fields are not to change.
  void renew(const Stage& stage, State& state);
  /// The second half of apply(), with the kept Jacobian.
  Fgmres::Result correct_flow(const Stage& stage, State& state, double reduction);

  /// See CondensedSystem. With the kept Jacobian.
  void restore_continuity(const Stage& stage, State& state);

  TransportSolver& transport() { return transport_; }
  /// Whether FGMRES has taken so long that a richer coarse level will pay.
  bool& has_struggled() { return has_struggled_; }
  /// Whether multigrid has failed, and a factorisation has taken its place.
  bool has_fallen_back() const { return flow_->face_solver().has_fallen_back(); }

 private:
  void make_flow_system(const Selection& unknowns);
  /// Decides which fields go with the flow, and renews the Jacobians of the others.
  void renew_transport(const Stage& stage, const State& state);
  void renew_flow(const Stage& stage, const State& state);
  bool outlasts_viscosity(const Stage& stage, const State& state) const;

  Discretization& discretization_;
  ProblemData& data_;
  const SolverSettings& settings_;
  TransportSolver transport_;
  /// The flow with the fields that act on it, if the flow's own Jacobian cannot foresee their response.
  Selection coupled_ = Unknowns::flow;
  std::unique_ptr<CondensedSystem> flow_;
  std::optional<MeanFlow> mean_flow_;
  FreeDrift drift_;
  bool drift_is_pinned_ = false;  ///< In the kept Jacobian.
  bool has_struggled_ = false;
};

}  // namespace atwood
