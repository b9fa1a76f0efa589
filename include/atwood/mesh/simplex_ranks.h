#pragma once

#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/mesh/grid.h"

namespace atwood {

/// The rank of each cell: by coordinate bisection, or for a mesh from a file by METIS, if deal.II has it and
/// it leaves a fifth fewer shared faces. Collective.
std::vector<int> simplex_ranks(const Grid& grid, const Communicator& communicator);

}  // namespace atwood
