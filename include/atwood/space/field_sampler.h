#pragma once

#include "atwood/element/element.h"

namespace atwood {

/// The lowest and highest value of a field in each cell in a batch, at the quadrature points of the cell and
/// its faces and, if asked for, at the points that are drawn.
class FieldSampler {
 public:
  FieldSampler(const Element& element, bool includes_drawn_points);

  std::array<Simd, 2> range(const Simd* modes);
  /// Those behind the last range(), in the order of points().
  const std::vector<Simd>& values() const { return values_; }
  const std::vector<Point>& points() const { return points_; }

 private:
  const Polynomials& polynomials_;
  int n_cell_points_;
  int n_face_points_;
  std::vector<Point> points_;
  Table drawn_points_;
  std::vector<Simd> trace_;
  std::vector<Simd> values_;
};

}  // namespace atwood
