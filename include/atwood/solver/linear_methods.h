#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/linear/face_solver.h"
#include "atwood/solver/settings.h"

namespace atwood {

/// How to solve the condensed system for these unknowns, in a stage of this step. `has_struggled` says that
/// the usual choice has been slow. Collective.
FaceSolver::Method linear_method(const Discretization& discretization, const SolverSettings& settings,
                                 const Selection& unknowns, const State& state, double step,
                                 bool has_struggled);

}  // namespace atwood
