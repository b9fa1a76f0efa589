#pragma once

#include <vector>

#include "atwood/mesh/grid.h"

namespace atwood {

/// The part of each cell, when the grid is cut across its longest extent again and again into `n_parts`
/// compact parts of equal size. Parts with close numbers lie close together.
std::vector<int> bisect(const Grid& grid, int n_parts);

}  // namespace atwood
