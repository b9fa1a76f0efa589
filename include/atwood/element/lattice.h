#pragma once

#include <vector>

#include "atwood/base/point.h"
#include "atwood/base/shape.h"

namespace atwood {

/// The points of a reference shape whose coordinates are multiples of 1 / n_intervals; the first axis runs
/// fastest.
std::vector<Point> lattice(Shape shape, int n_intervals);

/// The lattice on which the scheme of degree k is drawn, and on which its density is limited.
constexpr int drawing_intervals(int k) {
  return k + 1;
}

}  // namespace atwood
