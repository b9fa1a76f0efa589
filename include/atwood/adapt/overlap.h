#pragma once

#include <vector>

#include "atwood/base/affine_map.h"

namespace atwood {

/// The simplices that make up the part of one cell which lies in another, in the first's reference
/// coordinates.
std::vector<AffineMap> overlap(const AffineMap& cell, const AffineMap& other);

/// The map from one cell's reference coordinates to another's.
AffineMap between(const AffineMap& cell, const AffineMap& other);

}  // namespace atwood
