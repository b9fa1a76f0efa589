#pragma once

#include "atwood/mesh/grid.h"

namespace atwood {

/// Whether hypercubes that are not affine would approach affine ones if their mesh were made finer in the
/// same way. Only then do they keep the scheme's order (Arnold, Boffi and Falk).
bool is_smoothly_structured(const Grid& grid);

/// The part of order_corners for such cells. The edges that cross a row of cells all get one direction, and a
/// cell takes its axes in the order of these rows. Returns false if a row meets itself crosswise or reversed.
bool order_along_rows(Grid& grid);

}  // namespace atwood
