#pragma once

#include <algorithm>
#include <limits>

#include "atwood/base/point.h"

namespace atwood {

/// The smallest box around the points that were added.
struct Bounds {
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  Point lower{infinity, infinity, infinity};
  Point upper{-infinity, -infinity, -infinity};

  void add(const Point& point) {
    for (int a = 0; a < 3; ++a) {
      lower[a] = std::min(lower[a], point[a]);
      upper[a] = std::max(upper[a], point[a]);
    }
  }

  Point center() const { return 0.5 * (lower + upper); }
  Point extent() const { return upper - lower; }
};

}  // namespace atwood
