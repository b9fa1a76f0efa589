#pragma once

#include "atwood/base/dense.h"
#include "atwood/base/shape.h"

namespace atwood {

/// From the modes of a polynomial on a hypercube to its modes on one child; see AffineMap::child. Its leading
/// part serves any lower degree. The mean of the transposes, over the children, is the L2 projection back.
Matrix restriction_to_child(Shape shape, int degree, int child);

}  // namespace atwood
