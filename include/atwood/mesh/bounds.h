#pragma once

#include <algorithm>
#include <functional>
#include <limits>

#include "atwood/base/affine_map.h"
#include "atwood/base/curved_map.h"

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

  Bounds widened(double share) const { return {lower - share * extent(), upper + share * extent()}; }
  bool contains(const Point& point) const {
    return std::equal(lower.begin(), lower.end(), point.begin(), std::less_equal<>()) &&
           std::equal(upper.begin(), upper.end(), point.begin(), std::greater_equal<>());
  }
  Point center() const { return 0.5 * (lower + upper); }
  Point extent() const { return upper - lower; }
};

/// By samples, so it may lack a few per cent.
inline Bounds bounds_of(Shape shape, const CurvedMap& map) {
  Bounds bounds;
  for (const Point& xi : CurvedMap::nodes(shape, 4))
    bounds.add(map(xi));
  return bounds;
}

inline Bounds bounds_of(const AffineMap& map) {
  Bounds bounds;
  for (int v = 0; v < map.shape.n_vertices(); ++v)
    bounds.add(map.vertex(v));
  return bounds;
}

}  // namespace atwood
