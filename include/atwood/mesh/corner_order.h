#pragma once

#include "atwood/base/communicator.h"
#include "atwood/mesh/grid.h"

namespace atwood {

/// A unit vector along which no two corners of a cell are level, unless by a coincidence that the next
/// `attempt` does not share.
Point generic_direction(int attempt = 0);

/// Orders the corners of each cell by their height along a generic direction: a simplex takes them in rising
/// order, and a hypercube starts from the lowest, with its axes in the order of their rise. A face inherits
/// the order, which depends neither on its cell nor on a translation, so both its sides parametrise it alike.
void order_corners(Grid& grid);

/// The same for hypercubes, spread over the ranks, that start from their lowest corners: returns the
/// direction by which their axes are to be ordered. Collective.
Point ordering_direction(const std::vector<AffineMap>& cells, const Communicator& communicator);

}  // namespace atwood
