#pragma once

#include "atwood/mesh/grid.h"

namespace atwood {

/// How far a hypercube's corners are from those of its affine map, in reference coordinates.
double affine_defect(const Grid& grid, const Grid::Corners& corners);

/// Makes the cells of a grid of hypercubes affine, if moving the vertices by no more than a mesher's
/// round-off does that. Such round-off goes with the size of the domain, so it may be large beside a thin
/// cell. Returns false, and changes nothing, if the cells are truly of another shape.
bool straighten(Grid& grid);

}  // namespace atwood
