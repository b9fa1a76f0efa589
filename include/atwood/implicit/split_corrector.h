#pragma once

#include "atwood/implicit/corrector.h"
#include "atwood/implicit/free_drift.h"
#include "atwood/implicit/mean_flow.h"
#include "atwood/implicit/transport_solver.h"

namespace atwood {
/// The Corrector of the tuned kernels. An iteration corrects the transported fields, and then the flow. For
/// Newton's method, and in steps that outlast their buoyancy, fields are solved for together with the flow.
class SplitCorrector final : public Corrector {
 public:
  /// Keeps references to its arguments.
  SplitCorrector(Equations& equations, const SolverSettings& settings);

  static std::unique_ptr<Corrector> make(Equations& equations, const SolverSettings& settings) {
    return std::make_unique<SplitCorrector>(equations, settings);
  }

  Fgmres::Result apply(EvaluatedStage& stage, State& state, bool renews_jacobians, double reduction) override;
  void renew(EvaluatedStage& stage, State& state) override;
  Fgmres::Result correct_flow(EvaluatedStage& stage, State& state, double reduction) override;
  void restore_continuity(const EvaluatedStage& stage, State& state) override;
  void find_rates(const Data& data, double step, State& state, State& rate) override {
    transport_.find_rates(data, step, state, rate);
  }
  bool has_fallen_back() const override { return flow_->face_solver().has_fallen_back(); }

 private:
  void make_flow_system(const Selection& unknowns);
  /// Decides which fields go with the flow, and renews the Jacobians of the others.
  void renew_transport(EvaluatedStage& stage, const State& state);
  void renew_flow(EvaluatedStage& stage, const State& state);
  void derive_density(const Stage& stage, State& state) {
    equations().equation_of_state().apply(stage.time, state);
  }

  const SolverSettings& settings_;
  TransportSolver transport_;
  /// The flow with the fields that act on it, if the flow's own Jacobian cannot foresee their response.
  Selection coupled_ = Unknowns::flow;
  std::unique_ptr<CondensedSystem> flow_;
  std::optional<MeanFlow> mean_flow_;
  FreeDrift drift_;
  bool drift_is_pinned_ = false;  ///< In the kept Jacobian.
};
}  // namespace atwood
