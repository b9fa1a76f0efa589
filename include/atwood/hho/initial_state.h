#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// The L2 projections of the initial fields, cell by cell; each face gets the mean of its cells' traces.
/// The velocity is not yet continuous across faces. Collective; refuses a density that is not positive.
State project_initial_conditions(const Discretization& discretization, const InitialConditions& initial);

}  // namespace atwood
