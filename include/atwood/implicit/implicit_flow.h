#pragma once

#include "atwood/base/notices.h"
#include "atwood/bounds/conservation.h"
#include "atwood/implicit/corrector.h"
#include "atwood/solver/implicit_system.h"

namespace atwood {
/// The flow's equations as an ImplicitSystem. All corrections pass through it, so it knows their count and
/// the step of the kept Jacobians. All calls are collective.
class ImplicitFlow final : public ImplicitSystem {
 public:
  /// Keeps references to all but `earlier`, from which it counts on.
  ImplicitFlow(std::unique_ptr<Corrector> corrector, const SolverSettings& settings, Notices& notices,
               const Work& earlier = {});

  const Space& space() const override { return equations().space(); }
  PerField scales() const override { return field_scales(equations().model()); }
  std::unique_ptr<StageEquations> pose(const Stage& stage, const State& guess) override;
  double jacobian_step() const override { return jacobian_step_; }
  void discard_jacobians() override { jacobian_step_ = 0; }
  double jacobian_cost() const override;
  bool solves_directly() const override;
  const Work& work() const override { return work_; }

  Equations& equations() const { return corrector_->equations(); }
  Corrector& corrector() const { return *corrector_; }
  Conservation conservation(const Data& data) const {
    return {space(), equations().model(), data, corrector_->linearization()};
  }

  /// Of a solved stage.
  void restore_integrals(const EvaluatedStage& stage, State& solution);
  /// For each transported field, how much that has changed its mean since the last call.
  std::vector<double> take_restored();

  /// Whether a fluid at rest can stay so while fields diffuse or react: none of those acts on it.
  bool may_rest() const { return may_rest_; }

  // As in Corrector, but counted. They return whether the linear solves have converged.
  bool apply(EvaluatedStage& stage, State& state, bool renews_jacobians, double reduction);
  bool correct_flow(EvaluatedStage& stage, State& state, double reduction);
  void renew(EvaluatedStage& stage, State& state);

 private:
  bool count(const Fgmres::Result& linear);

  std::unique_ptr<Corrector> corrector_;
  const SolverSettings& settings_;
  Notices& notices_;
  Work work_;
  std::vector<double> restored_;
  double jacobian_step_ = 0;
  bool may_rest_;
  bool has_told_of_fallback_ = false;
};
}  // namespace atwood
