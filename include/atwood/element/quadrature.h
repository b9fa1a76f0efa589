#pragma once

#include <vector>

#include "atwood/base/point.h"
#include "atwood/base/shape.h"
#include "atwood/element/jacobi.h"

namespace atwood {

/// A product of Gauss rules, collapsed onto a simplex if need be. The first axis runs fastest.
/// The weights sum to one, so the rule gives means.
struct Quadrature {
  /// Exact to degree 2 n_per_axis - 1.
  Quadrature(Shape shape, int n_per_axis);

  int size() const { return static_cast<int>(points.size()); }

  Shape shape;
  std::vector<GaussRule> axes;
  std::vector<Point> points;
  std::vector<double> weights;
};

}  // namespace atwood
