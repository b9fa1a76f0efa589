#pragma once

#include <vector>

#include "atwood/mesh/raw_mesh.h"

namespace atwood {

/// Gives a Bend to each of the grid's cells that is not affine. `origins` has the raw cell that each is, or
/// is a part of.
void find_bends(const RawMesh& mesh, const std::vector<int>& origins, Grid& grid);

}  // namespace atwood
