#pragma once

#include <vector>

#include "atwood/mesh/grid.h"
#include "atwood/mesh/raw_mesh.h"

namespace atwood {

/// Finds the faces with only one cell, and gives each to the smallest group that holds it, or else to a
/// boundary of the untagged ones. Throws an InputError if the cells do not meet two by two, side by side.
void find_boundaries(Grid& grid, const std::vector<RawMesh::Group>& groups);

}  // namespace atwood
