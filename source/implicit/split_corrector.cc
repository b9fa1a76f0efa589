#include "atwood/implicit/split_corrector.h"
#include "atwood/implicit/linear_methods.h"
#include "atwood/implicit/tuning.h"

namespace atwood {
static_assert(tuning::roughly == FaceSolver::roughly);

SplitCorrector::SplitCorrector(Equations& equations, const SolverSettings& settings)
    : Corrector(equations), settings_(settings), transport_(*this, settings), drift_(equations) {
  const Problem& problem = equations.problem();
  const bool is_newton = settings.nonlinear == SolverSettings::Nonlinear::newton;
  make_flow_system(transport_.with_flow([&](int) { return is_newton; }));

  // A weight that is only advected is the business of buoyancy_time.
  const auto is_unforeseen = [&](int field) {
    const FieldTraits& traits = equations.model().traits(field);
    return problem.uses(problem.fluid.body_force, field) ||
           (problem.acts_on_flow(field) && (traits.diffuses || traits.has_source));
  };
  if (!is_newton && transport_.with_flow(is_unforeseen).has_fields())
    coupled_ = transport_.with_flow([&](int field) { return problem.acts_on_flow(field); });
  if (problem.fluid.mean_velocity)
    mean_flow_.emplace(equations.space(), equations.model());
}

void SplitCorrector::make_flow_system(const Selection& unknowns) {
  flow_.reset();
  flow_ = std::make_unique<CondensedSystem>(equations(), unknowns,
                                            allows_lean_matrix(settings_, equations().space().mesh()));
  if (settings_.has_room_for_direct)
    flow_->face_solver().allow_fallback(equations().model().options.has_drag);
}

Fgmres::Result SplitCorrector::apply(EvaluatedStage& stage, State& state, bool renews_jacobians,
                                     double reduction) {
  transport_.solve_faces(stage, state);
  if (renews_jacobians)
    renew_transport(stage, state);
  const Fgmres::Result transport = transport_.correct(stage, state, reduction);
  derive_density(stage, state);

  if (renews_jacobians)
    renew_flow(stage, state);
  const Fgmres::Result flow = correct_flow(stage, state, reduction);
  return {flow.iterations + transport.iterations, flow.converged && transport.converged};
}

void SplitCorrector::renew(EvaluatedStage& stage, State& state) {
  transport_.solve_faces(stage, state);
  renew_transport(stage, state);
  derive_density(stage, state);
  renew_flow(stage, state);
}

void SplitCorrector::renew_transport(EvaluatedStage& stage, const State& state) {
  if (coupled_.has_fields()) {
    stage.update(coupled_, state);
    linearize(coupled_, stage.time, state);
    const bool was_coupled = flow_->unknowns().has_fields();
    const double strength = measures(stage.data(), state).coupling_strength(coupled_, stage.step);
    const bool is_coupled = strength > (was_coupled ? tuning::weak_coupling : tuning::strong_coupling);
    if (is_coupled != was_coupled)
      make_flow_system(is_coupled ? coupled_ : Unknowns::flow);
  }
  transport_.renew(stage, state, flow_->unknowns());
}

void SplitCorrector::renew_flow(EvaluatedStage& stage, const State& state) {
  const Selection& unknowns = flow_->unknowns();
  stage.update(unknowns, state);
  linearize(unknowns, stage.time, state);
  flow_->assemble(state, stage.rate(), stage.data(), linearization());
  transport_.note_jacobian(unknowns);

  const CellMeasures flow = measures(stage.data(), state);
  drift_is_pinned_ = drift_.may_start(flow, stage.step);
  if (drift_is_pinned_)
    drift_.pin(flow_->face_solver().matrix());
  flow_->face_solver().schur_models() = flow.schur_models(1 / stage.step);
  flow_->prepare(linear_method(flow, settings_, unknowns, stage.step, has_struggled()));
  if (mean_flow_)
    mean_flow_->renew(*flow_);
}

Fgmres::Result SplitCorrector::correct_flow(EvaluatedStage& stage, State& state, double reduction) {
  stage.update(flow_->unknowns(), state);
  const Fgmres::Result result =
      flow_->correct(state, stage.rate(), stage.data(), reduction, transport_.face_weights());
  if (mean_flow_)
    mean_flow_->hold(stage.data().mean_velocity(), state);
  else if (drift_is_pinned_)
    drift_.balance(stage, state);
  if (result.iterations > tuning::many_iterations)
    set_struggled(true);
  if (flow_->unknowns().has_fields()) {
    transport_.solve_faces(stage, state);
    derive_density(stage, state);
  }
  return result;
}

void SplitCorrector::restore_continuity(const EvaluatedStage& stage, State& state) {
  flow_->restore_continuity(state, stage.rate(), stage.data(), tuning::strict_reduction);
}
}  // namespace atwood
