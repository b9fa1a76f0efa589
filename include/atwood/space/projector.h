#pragma once

#include <functional>

#include "atwood/space/batch.h"
#include "atwood/space/layout.h"

namespace atwood {

/// L2 projections of functions onto polynomials, in the cells of a batch or on their faces.
class Projector {
 public:
  Projector(const Quadrature& quadrature, int degree);

  int n_modes() const { return transform_.n_modes(); }
  const std::vector<Point>& points() const { return points_; }

  /// `function` gets the lane and the reference point.
  void project(const std::function<Point(int, const Point&)>& function, Vector3* modes);
  /// `function` gets the lane and the point's index.
  void project_by_index(const std::function<Point(int, int)>& function, Vector3* modes);

  /// Of the last function.
  const std::vector<Vector3>& values() const { return values_; }

 private:
  std::vector<Point> points_;
  Transform transform_;
  std::vector<Vector3> values_;
};

}  // namespace atwood
