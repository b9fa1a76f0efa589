#pragma once

#include <vector>

#include "atwood/mesh/forest.h"

namespace atwood {

/// What lies beyond a face.
struct FaceLink {
  int boundary;       ///< An index into the grid's, or Grid::none.
  int neighbor_rank;  ///< Grid::none on a boundary.
};

/// Finds which sides of this rank's cells are split, and gives the cells their faces, as indices into the
/// result. Two ranks have the faces that they share in the same order. Collective.
std::vector<FaceLink> link_faces(const Forest& forest, std::vector<MeshCell>& cells,
                                 const Communicator& communicator);

}  // namespace atwood
