#pragma once

#include <vector>

#include "atwood/space/space.h"

namespace atwood {

/// Gives each cell at least the level of any from which the flow reaches it within this time. Collective.
void spread_downstream(const Space& space, const State& state, double time, std::vector<int>& levels);

/// Keeps the cells from coarsening that would then be two levels above a neighbour. Collective.
void grade(const Mesh& mesh, std::vector<int>& levels);

}  // namespace atwood
