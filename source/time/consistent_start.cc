#include "atwood/time/consistent_start.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/initial_state.h"

namespace atwood {
namespace {

State backward_euler(const Discretization& discretization, StageSolver& solver, double time, double step,
                     const State& base, double tolerance) {
  State state = base;
  if (!solver.solve({time, step, base}, {tolerance, tolerance}, state))
    throw SolveError(concatenate(
        "At t = 0 no pressure and acceleration were found that fit the initial state; the solver was "
        "furthest from them near ",
        to_string(solver.place_of_trouble(), discretization.mesh().dimension()),
        ". Check the initial and boundary conditions there, or try `solver/linear = direct`."));
  return state;
}

}  // namespace

State make_consistent(const Discretization& discretization, StageSolver& solver, double step, State& state) {
  const Layout& layout = discretization.layout();
  const int n_faces = static_cast<int>(discretization.mesh().faces().size());

  // In so short a step only the pressure can act, as an impulse that projects the velocity.
  if (discretization.norms(state).velocity > 0 || solver.data().boundary_values().largest_speed() > 0) {
    state = backward_euler(discretization, solver, 0, 1e-13 * step, state, 1e-14);
    average_traces(discretization, state);
  }

  // Two short steps, extrapolated back, give the rate to second order, with moving boundary data too.
  const double short_step = 1e-4 * step;
  const double tolerance = solver.settings().tolerance;
  const State first = backward_euler(discretization, solver, short_step, short_step, state, tolerance);
  const State second = backward_euler(discretization, solver, 2 * short_step, short_step, first, tolerance);
  State rate = discretization.make_state();
  rate.assign({{3, &first}, {-2, &state}, {-1, &second}});
  rate.assign({{1 / short_step, &rate}});

  const bool face_density_has_rate = discretization.formulation().density_stabilization > 0;
  const int n_algebraic = face_density_has_rate ? layout.face_density.first : layout.face_size;
  for (int face = 0; face < n_faces; ++face)
    for (int i = 0; i < n_algebraic; ++i) {
      state.face(face)[i] = 2 * first.face(face)[i] - second.face(face)[i];
      rate.face(face)[i] = 0;
    }
  return rate;
}

}  // namespace atwood
