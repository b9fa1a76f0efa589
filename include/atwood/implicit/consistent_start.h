// States and rates that fit the equations. All calls are collective.

#pragma once

#include "atwood/implicit/implicit_flow.h"
#include "atwood/solver/stage_solver.h"

namespace atwood {
/// How many of a face's unknowns, from the first on, have no time derivative.
int n_algebraic_on_face(const Layout& layout, const Options& options);

/// Makes the velocity of a state divergence-free and true to the boundary conditions at this time, finds the
/// pressure and the face unknowns that go with it, and returns its rate. `step` is the size of the steps to
/// come, and `tolerance` the rate's. Throws a SolveError.
State make_consistent(ImplicitFlow& flow, StageSolver& solver, double time, double step, double tolerance,
                      State& state);

/// Makes the transported fields' rates fit a state that has been changed.
void refit_field_rates(ImplicitFlow& flow, double time, double step, State& state, State& rate);

/// After a change of mesh, makes the normal velocity continuous again, and fits the faces and the velocity's
/// rate to the state. The Jacobians that this takes serve the next stage, if it has this step.
void refit_velocity(ImplicitFlow& flow, double time, double stage_step, State& state, State& rate);
}  // namespace atwood
