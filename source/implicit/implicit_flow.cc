#include "atwood/implicit/implicit_flow.h"
#include "atwood/implicit/allowance.h"
#include "atwood/implicit/rest.h"
#include "atwood/implicit/tuning.h"
#include "atwood/space/faces.h"

namespace atwood {
namespace {

/// Resets in a guess what no correction would: the pressure's free constant, and uniform fields. Extrapolated
/// from stage to stage, their round-off could grow without bound.
void anchor(const Space& space, const Model& model, State& guess) {
  center_pressure(space, guess);
  const Layout& layout = space.layout();
  for (int field = 0; field < layout.n_transported(); ++field) {
    if (!model.traits(field).is_uniform)
      continue;
    const auto make_uniform = [&](auto* values, Layout::Range range) {
      std::fill_n(values + range.first, range.size, 0.);
      values[range.first] = model.range(field)[0];
    };
    for (int b = 0; b < space.n_batches(); ++b)
      make_uniform(guess.cells(b), layout.cell_field(field));
    for (int face = 0; face < static_cast<int>(space.mesh().faces().size()); ++face)
      make_uniform(guess.face(face), layout.face_field(field));
  }
}

/// Its algebraic unknowns are the faces' velocities, whose equations steepen with the upwinding.
class FlowStage final : public StageEquations {
 public:
  FlowStage(ImplicitFlow& flow, const Stage& stage, const State& guess)
      : flow_(flow),
        space_(flow.space()),
        model_(flow.equations().model()),
        stage_(flow.equations(), stage, guess) {}

  std::optional<RoundOff> prepare(State& guess, bool jacobians_are_due) override {
    anchor(space_, model_, guess);
    const std::optional<RoundOff> at_rest = try_rest(flow_, stage_, jacobians_are_due, guess);
    rests_ = at_rest.has_value();
    had_struggled_ = flow_.corrector().has_struggled();
    const std::vector<FieldTraits>& fields = model_.options.fields;
    return std::none_of(fields.begin(), fields.end(), changes_at_rest) ? at_rest : std::nullopt;
  }

  bool correct(State& state, bool renews_jacobians, double reduction) override {
    return flow_.apply(stage_, state, renews_jacobians, reduction);
  }

  Allowance allowance(const Accuracy& accuracy, const State& state, const PerField& size,
                      const PerField& change) const override {
    return measure_allowance(flow_.corrector().measures(stage_.data(), state), stage_.step, accuracy, size,
                             change);
  }

  bool is_nearly_linear(const State& state) const override {
    return courant_rate(space_, state) * stage_.step < tuning::still_courant_number;
  }

  double algebraic_update(const State& result, const State& iterate,
                          const Allowance& allowance) const override {
    return face_velocity_distance(space_, result, iterate) /
           (allowance.size[0] + tuning::rest_margin * allowance.round_off.of_solution[0]);
  }

  bool may_overshoot(const State& state) const override {
    return !(flow_.corrector().measures(stage_.data(), state).cell_reynolds_number() <= 1);
  }

  void reset_algebraic(State& state) const override { average_velocity_traces(space_, state); }

  void complete(State& solution) override {
    flow_.restore_integrals(stage_, solution);
    if (rests_)
      undo_motion(space_, model_, stage_.base, solution);
    flow_.equations().equation_of_state().apply(stage_.time, solution);
  }

  // The matrices of an iterate that has run away say nothing of those to come.
  void abandon() override { flow_.corrector().set_struggled(had_struggled_); }

 private:
  ImplicitFlow& flow_;
  const Space& space_;
  const Model& model_;
  EvaluatedStage stage_;
  bool rests_ = false;
  bool had_struggled_ = false;
};

}  // namespace

ImplicitFlow::ImplicitFlow(std::unique_ptr<Corrector> corrector, const SolverSettings& settings,
                           Notices& notices, const Work& earlier)
    : corrector_(std::move(corrector)),
      settings_(settings),
      notices_(notices),
      work_(earlier),
      may_rest_(!forces_change_at_rest(equations().model(), equations().problem())) {}

std::unique_ptr<StageEquations> ImplicitFlow::pose(const Stage& stage, const State& guess) {
  return std::make_unique<FlowStage>(*this, stage, guess);
}

double ImplicitFlow::jacobian_cost() const {
  const Layout& layout = space().layout();
  const int n_unknowns = layout.cell_velocity.size + layout.n_faces * layout.face_density.first;
  return std::max(tuning::jacobian_cost, tuning::jacobian_cost_of_unknown * n_unknowns);
}

void ImplicitFlow::restore_integrals(const EvaluatedStage& stage, State& solution) {
  const std::vector<double> changes =
      conservation(stage.data()).restore_integrals(stage.base, stage.step, solution);
  restored_.resize(changes.size());
  for (std::size_t field = 0; field < changes.size(); ++field)
    restored_[field] += changes[field];
}

std::vector<double> ImplicitFlow::take_restored() {
  restored_.resize(space().layout().n_transported());
  return std::exchange(restored_, {});
}

bool ImplicitFlow::solves_directly() const {
  return settings_.linear == SolverSettings::Linear::direct || corrector_->has_fallen_back();
}

bool ImplicitFlow::apply(EvaluatedStage& stage, State& state, bool renews_jacobians, double reduction) {
  if (renews_jacobians) {
    jacobian_step_ = stage.step;
    ++work_.jacobians;
  }
  ++work_.nonlinear_iterations;
  return count(corrector_->apply(stage, state, renews_jacobians, reduction));
}

bool ImplicitFlow::correct_flow(EvaluatedStage& stage, State& state, double reduction) {
  ++work_.nonlinear_iterations;
  return count(corrector_->correct_flow(stage, state, reduction));
}

void ImplicitFlow::renew(EvaluatedStage& stage, State& state) {
  corrector_->renew(stage, state);
  jacobian_step_ = stage.step;
  ++work_.jacobians;
}

bool ImplicitFlow::count(const Fgmres::Result& linear) {
  work_.linear_iterations += linear.iterations;
  if (corrector_->has_fallen_back() && !std::exchange(has_told_of_fallback_, true))
    notices_.add(std::string("Multigrid is slow ") +
                 (equations().model().options.has_drag ? "with this drag" : "on these thin cells") +
                 ", so the flow's systems are factorised from here on.");
  return linear.converged;
}
}  // namespace atwood
