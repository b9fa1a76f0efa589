#pragma once

#include <array>
#include <vector>

#include "atwood/mesh/forest.h"

namespace atwood {

/// Gives the cells their vertices, and returns those of each face. The grid's keep their numbers, and those
/// that halving has made follow. The faces from `n_private_faces` on are shared with other ranks. Collective.
std::vector<std::array<int, 4>> number_vertices(const Forest& forest, std::vector<MeshCell>& cells,
                                                int n_faces, int n_private_faces,
                                                const Communicator& communicator);

}  // namespace atwood
