#include "atwood/solver/consistent_start.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/initial_state.h"
#include "atwood/solver/cell_measures.h"

namespace atwood {
namespace {

/// In so short a share of a step only the pressure can act, as an impulse that projects the velocity.
constexpr double impulse_share = 1e-13;
/// Two such steps, extrapolated back, give the rate to 1e-8, and their round-off is 1e-12.
constexpr double short_share = 1e-4;

State backward_euler(const Discretization& discretization, StageSolver& solver, double time, double step,
                     const State& base, double tolerance) {
  State state = base;
  if (!solver.solve({time, step, base}, {tolerance, tolerance}, state))
    throw SolveError(concatenate("At t = ", time,
                                 " no pressure and acceleration were found that fit the state and the data; "
                                 "the solver was furthest from them near ",
                                 to_string(solver.place_of_trouble(), discretization.mesh().dimension()), ".",
                                 solver.advice()));
  return state;
}

}  // namespace

State make_consistent(const Discretization& discretization, StageSolver& solver, double step, State& state,
                      double time, std::optional<double> tolerance) {
  const Layout& layout = discretization.layout();
  const int n_faces = static_cast<int>(discretization.mesh().faces().size());
  const bool face_density_has_rate = discretization.formulation().density_stabilization > 0;
  const int n_algebraic = face_density_has_rate ? layout.face_density.first : layout.face_size;

  const bool moves = discretization.norms(state).velocity > 0 || solver.data().largest_speed(time) > 0;
  if (moves) {
    const State projected = backward_euler(discretization, solver, time, impulse_share * step, state, 1e-14);
    State averaged = projected;
    average_traces(discretization, averaged);
    state = projected;
    state.driving_force = {};
    for (int face = 0; face < n_faces; ++face)
      std::copy_n(averaged.face(face), time > 0 ? n_algebraic : layout.face_size, state.face(face));
    step = std::min(step, 1 / courant_rate(discretization, state));
  }

  // A step that outlasts the quickest transient would not find the rate at its start.
  solver.data().update(Unknowns::all, time, state);
  solver.data().linearize(Unknowns::all, time, state);
  step = std::clamp(100 / damping_rate(discretization, state), 1e-5 * step, step);

  // With two steps, moving boundary data are followed too.
  const double short_step = (time + std::max(short_share * step, 1e-14 * time)) - time;
  const double relative = tolerance.value_or(solver.settings().tolerance);
  const State first = backward_euler(discretization, solver, time + short_step, short_step, state, relative);
  const State second =
      backward_euler(discretization, solver, time + 2 * short_step, short_step, first, relative);
  State rate = discretization.make_state();
  State later = discretization.make_state();
  rate.assign({{1, &first}, {-1, &state}});
  later.assign({{1, &second}, {-1, &first}});
  rate.assign({{2 / short_step, &rate}, {-1 / short_step, &later}});

  state.driving_force = 2 * first.driving_force - second.driving_force;
  rate.driving_force = {};

  std::vector<bool> is_velocity(layout.face_size);
  for (const int first : layout.face_velocity)
    std::fill_n(is_velocity.begin() + first, layout.dimension, true);
  for (int face = 0; face < n_faces; ++face)
    for (int i = 0; i < n_algebraic; ++i) {
      state.face(face)[i] = 2 * first.face(face)[i] - second.face(face)[i];
      // From rest, the first guesses need to know how fast the faces' velocities grow. In a moving fluid the
      // short steps find those too roughly for a rate.
      if (moves || !is_velocity[i])
        rate.face(face)[i] = 0;
    }
  return rate;
}

}  // namespace atwood
