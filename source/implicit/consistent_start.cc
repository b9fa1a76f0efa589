#include "atwood/implicit/consistent_start.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/implicit/tuning.h"
#include "atwood/space/faces.h"

namespace atwood {
namespace {

/// In so short a share of a step only the pressure can act, as an impulse that projects the velocity.
constexpr double impulse_share = 1e-13;
/// Two such steps, extrapolated back, give the rate to 1e-8, and their round-off is 1e-12.
constexpr double short_share = 1e-4;

State backward_euler(const Space& space, StageSolver& solver, double time, double step, const State& base,
                     double tolerance) {
  State state = base;
  if (!solver.solve({time, step, base}, {tolerance, tolerance}, state))
    throw SolveError(concatenate("At t = ", time,
                                 " no pressure and acceleration were found that fit the state and the data; "
                                 "the solver was furthest from them near ",
                                 to_string(solver.place_of_trouble(), space.mesh().dimension()), ".",
                                 solver.advice()));
  return state;
}

/// Two steps of backward Euler.
struct ShortSteps {
  double size;
  State first, second;
};

/// A reaction may speed up from nothing, so no derivative at the start tells how short they must be.
ShortSteps take_short_steps(const Space& space, StageSolver& solver, double time, double step,
                            const State& state, double tolerance) {
  for (double share = short_share;; share *= short_share)
    try {
      const double size = (time + std::max(share * step, 1e-14 * time)) - time;
      State first = backward_euler(space, solver, time + size, size, state, tolerance);
      State second = backward_euler(space, solver, time + 2 * size, size, first, tolerance);
      return {size, std::move(first), std::move(second)};
    } catch (const SolveError&) {
      if (share < impulse_share)
        throw;
    }
}

}  // namespace

int n_algebraic_on_face(const Layout& layout, const Options& options) {
  return options.density_stabilization > 0 ? layout.face_density.first : layout.face_size;
}

State make_consistent(ImplicitFlow& flow, StageSolver& solver, double time, double step, double tolerance,
                      State& state) {
  Equations& equations = flow.equations();
  const Space& space = flow.space();
  const Layout& layout = space.layout();
  const int n_faces = static_cast<int>(space.mesh().faces().size());
  const int n_algebraic = n_algebraic_on_face(layout, equations.model().options);
  const double run_step = step;

  const bool moves = space.norms(state).velocity > 0 || equations.evaluate(time, state).largest_speed() > 0;
  if (moves) {
    const State projected = backward_euler(space, solver, time, impulse_share * step, state, 1e-14);
    State averaged = projected;
    average_traces(space, averaged);
    state = projected;
    state.driving_force = {};
    for (int face = 0; face < n_faces; ++face)
      std::copy_n(averaged.face(face), time > 0 ? n_algebraic : layout.face_size, state.face(face));
    step = std::min(step, 1 / courant_rate(space, state));
  }

  // A step that outlasts the quickest transient would not find the rate at its start.
  const Data data = equations.evaluate(time, state);
  flow.corrector().linearize(Unknowns::all, time, state);
  step = std::clamp(100 / flow.corrector().measures(data, state).damping_rate(), 1e-5 * step, step);

  // With two steps, moving boundary data are followed too.
  const auto [short_step, first, second] = take_short_steps(space, solver, time, step, state, tolerance);
  State rate = space.make_state();
  State later = space.make_state();
  rate.assign({{1, &first}, {-1, &state}});
  later.assign({{1, &second}, {-1, &first}});
  rate.assign({{2 / short_step, &rate}, {-1 / short_step, &later}});

  state.driving_force = 2 * first.driving_force - second.driving_force;
  rate.driving_force = {};

  std::vector<bool> is_velocity(layout.face_size);
  for (const int mode : layout.face_velocity)
    std::fill_n(is_velocity.begin() + mode, layout.dimension, true);
  for (int face = 0; face < n_faces; ++face)
    for (int i = 0; i < n_algebraic; ++i) {
      state.face(face)[i] = 2 * first.face(face)[i] - second.face(face)[i];
      // From rest, the first guesses need to know how fast the faces' velocities grow. In a moving fluid the
      // short steps find those too roughly for a rate.
      if (moves || !is_velocity[i])
        rate.face(face)[i] = 0;
    }
  flow.conservation(equations.evaluate(time, state)).restore_integral_rates(state, run_step, rate);
  return rate;
}

void refit_field_rates(ImplicitFlow& flow, double time, double step, State& state, State& rate) {
  const Data data = flow.equations().evaluate(time, state);
  flow.corrector().find_rates(data, step, state, rate);
  flow.conservation(data).restore_integral_rates(state, step, rate);
}

void refit_velocity(ImplicitFlow& flow, double time, double stage_step, State& state, State& rate) {
  // This is the stage whose solution the state would be, if the rate were right.
  State base = state;
  base.assign({{1, &state}, {-stage_step, &rate}});
  State ahead = state;  // Where the first stage will be.
  ahead.assign({{1, &state}, {2 * stage_step, &rate}});
  EvaluatedStage stage(flow.equations(), {time, stage_step, base}, ahead);
  flow.renew(stage, ahead);
  flow.corrector().restore_continuity(stage, state);

  base.assign({{1, &state}, {-stage_step, &rate}});
  State solved = state;
  if (!flow.corrector().correct_flow(stage, solved, tuning::strict_reduction).converged)
    return;
  const Space& space = flow.space();
  const Layout& layout = space.layout();
  for (int b = 0; b < space.n_batches(); ++b)
    for (int i = 0; i < layout.cell_velocity.size; ++i)
      rate.cells(b)[i] += (solved.cells(b)[i] - state.cells(b)[i]) / stage_step;
  for (int face = 0; face < static_cast<int>(space.mesh().faces().size()); ++face)
    std::copy_n(solved.face(face), layout.face_density.first, state.face(face));
}

}  // namespace atwood
