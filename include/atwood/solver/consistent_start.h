#pragma once

#include "atwood/solver/stage_solver.h"

namespace atwood {

/// Makes the velocity of a state divergence-free and true to the boundary conditions at this time, finds the
/// pressure and the face unknowns that go with it, and returns its rate. `step` is the size of the steps to
/// come, and `tolerance` the rate's, if not that of the solver's settings. Collective; throws a SolveError.
State make_consistent(const Discretization& discretization, StageSolver& solver, double step, State& state,
                      double time = 0, std::optional<double> tolerance = {});

}  // namespace atwood
