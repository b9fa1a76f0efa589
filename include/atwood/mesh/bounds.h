#pragma once

#include <algorithm>
#include <limits>

#include "atwood/base/affine_map.h"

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

inline Bounds bounds_of(const AffineMap& map) {
  Bounds bounds;
  for (int v = 0; v < map.shape.n_vertices(); ++v)
    bounds.add(map.vertex(v));
  return bounds;
}

}  // namespace atwood
