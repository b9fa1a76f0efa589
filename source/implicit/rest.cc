#include "atwood/implicit/rest.h"
#include "atwood/implicit/allowance.h"
#include "atwood/implicit/tuning.h"
#include "atwood/space/faces.h"

namespace atwood {
bool forces_change_at_rest(const Model& model, const Problem& problem) {
  for (int field = 0; field < static_cast<int>(model.options.fields.size()); ++field)
    if (changes_at_rest(model.traits(field)) && problem.acts_on_flow(field))
      return true;
  return problem.fluid.density && problem.fluid.density->depends_on_time();
}

std::optional<RoundOff> try_rest(ImplicitFlow& flow, EvaluatedStage& stage, bool jacobians_are_due,
                                 State& state) {
  const Space& space = flow.space();
  if (!flow.may_rest() || stage.data().largest_speed() > 0 || has_motion(space, stage.base))
    return {};

  State trial = state;
  trial.assign_cells({{1, &stage.base}});
  if (jacobians_are_due)
    flow.renew(stage, trial);

  State change = space.make_cell_state();
  double first_speed = 0;
  for (int iteration = 0; iteration < tuning::most_trials_of_rest; ++iteration) {
    change.assign({{1, &trial}});
    const bool is_sound = flow.correct_flow(stage, trial, tuning::strict_reduction);
    change.assign({{1, &trial}, {-1, &change}});

    const PerField size = space.field_norms(trial);
    const RoundOff round_off =
        estimate_round_off(flow.corrector().measures(stage.data(), trial), stage.step, size);
    const double speed = size[0];
    first_speed = iteration == 0 ? speed : first_speed;
    // The Jacobians of rest do not fit a flow this fast, and its round-off would soon excuse anything.
    if (!std::isfinite(speed) || speed > 2 * first_speed) {
      flow.discard_jacobians();
      return {};
    }
    if (is_sound && speed <= tuning::rest_margin * round_off.of_solution[0]) {
      state = trial;
      state.assign_cells({{1, &stage.base}});
      average_velocity_traces(space, state);
      return round_off;
    }
    // A velocity that the next correction confirms is real.
    if (!(space.norms(change).velocity > 0.1 * speed))
      break;
  }

  state = trial;
  if (courant_rate(space, state) * stage.step > tuning::still_courant_number ||
      flow.corrector().measures(stage.data(), state).cell_reynolds_number() > tuning::still_reynolds_number)
    flow.discard_jacobians();
  return {};
}

void undo_motion(const Space& space, const Model& model, const State& base, State& state) {
  const Layout& layout = space.layout();
  std::vector<Layout::Range> ranges{layout.cell_velocity};
  for (int field = 0; field < layout.n_transported(); ++field)
    if (!changes_at_rest(model.traits(field)))
      ranges.push_back(layout.cell_field(field));
  for (int b = 0; b < space.n_batches(); ++b)
    for (const auto [first, size] : ranges)
      std::copy_n(base.cells(b) + first, size, state.cells(b) + first);
  average_velocity_traces(space, state);
}
}  // namespace atwood
