#pragma once

#include <vector>

#include "atwood/mesh/grid.h"
#include "atwood/mesh/raw_mesh.h"

namespace atwood {

/// The vertices and cells of a grid. They are hypercubes if all are, either affine or smoothly structured,
/// and `force_simplices` is false. Otherwise they are split into conforming simplices.
Grid make_affine_cells(const RawMesh& mesh, bool force_simplices);

/// The faces that stand for a raw one in a grid of cells of this shape.
std::vector<Grid::Face> split_face(const RawMesh::Element& face, Shape cell_shape);

}  // namespace atwood
