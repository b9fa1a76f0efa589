#pragma once

#include <functional>
#include <utility>

#include "atwood/space/space.h"

namespace atwood {

/// The centre of the cell with the largest of one value for each cell of each batch, and that value. One
/// that is not a number counts as infinite. Collective.
std::pair<Point, double> locate_largest(const Space& space, const std::function<Simd(int)>& values);

/// The centre of the cell that is nearest to the middle of the bounding box, which itself may be outside.
/// Collective.
Point inner_point(const Space& space);

/// The centre of the cell where a state's cell unknowns, in the given units, are largest or not finite.
/// Collective.
Point place_of_largest(const Space& space, const State& state, const PerField& units);

}  // namespace atwood
