#pragma once

#include <vector>

#include "atwood/mesh/face_links.h"

namespace atwood {

/// The positions of a rank's cells, in the order that suits an incomplete factorisation: row by row, and
/// along each axis towards the faces shared with other ranks, which it takes last. Thin cells that lie on top
/// of each other follow each other, from one end of their stack, so that the factorisation is exact across
/// them.
std::vector<int> sweep_order(const std::vector<MeshCell>& cells, const std::vector<FaceLink>& links,
                             const Bounds& bounds, int rank);

}  // namespace atwood
