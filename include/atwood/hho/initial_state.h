#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// Gives each face the mean of its cells' traces, and no pressure. Collective.
void average_traces(const Discretization& discretization, State& state);

/// The same for the velocity alone; all else stays.
void average_velocity_traces(const Discretization& discretization, State& state);

/// The L2 projections of the initial fields, cell by cell, with the faces as by average_traces.
/// The velocity is not yet continuous across faces. Collective; refuses a density that is not positive.
State project_initial_conditions(const Discretization& discretization, const InitialConditions& initial);

}  // namespace atwood
