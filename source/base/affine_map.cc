#include "atwood/base/affine_map.h"

#include <algorithm>

namespace atwood {

AffineMap AffineMap::identity(Shape shape) {
  AffineMap map{shape, {}, {}};
  for (int a = 0; a < shape.dimension; ++a)
    map.axes[a][a] = 1;
  return map;
}

Point AffineMap::vertex(int index) const {
  if (shape.is_simplex)
    return index == 0 ? origin : origin + axes[index - 1];
  return (*this)(Point(index & 1, (index >> 1) & 1, (index >> 2) & 1));
}

Point AffineMap::center() const {
  const double xi = shape.is_simplex ? 1. / (shape.dimension + 1) : 0.5;
  return (*this)({xi, xi, xi});
}

AffineMap AffineMap::face(int index) const {
  AffineMap map{shape.face(), origin, {}};
  int n_axes = 0;
  if (shape.is_simplex && index == 0) {
    map.origin = vertex(1);
    for (int a = 1; a < shape.dimension; ++a)
      map.axes[n_axes++] = axes[a] - axes[0];
    return map;
  }
  const int normal_axis = shape.is_simplex ? index - 1 : index / 2;
  if (!shape.is_simplex && index % 2 == 1)
    map.origin = origin + axes[normal_axis];
  for (int a = 0; a < shape.dimension; ++a)
    if (a != normal_axis)
      map.axes[n_axes++] = axes[a];
  return map;
}

AffineMap AffineMap::child(int index) const {
  return {shape, (*this)(0.5 * identity(shape).vertex(index)), {0.5 * axes[0], 0.5 * axes[1], 0.5 * axes[2]}};
}

AffineMap AffineMap::parent(int index) const {
  return {shape, (*this)(-1 * identity(shape).vertex(index)), {2 * axes[0], 2 * axes[1], 2 * axes[2]}};
}

double AffineMap::measure() const {
  if (shape.dimension == 1)
    return norm(axes[0]);
  const Point area = cross(axes[0], axes[1]);
  if (shape.dimension == 2)
    return norm(area) / (shape.is_simplex ? 2 : 1);
  return std::abs(dot(area, axes[2])) / (shape.is_simplex ? 6 : 1);
}

double AffineMap::aspect_ratio() const {
  double steepest = 0;
  for (const Point& gradient : inverse_axes())
    steepest = std::max(steepest, norm(gradient));
  return diameter() * steepest;
}

double AffineMap::diameter() const {
  AffineMap centered = *this;
  centered.origin = {};
  double longest = 0;
  for (int i = 0; i < shape.n_vertices(); ++i)
    for (int j = 0; j < i; ++j)
      longest = std::max(longest, norm(centered.vertex(i) - centered.vertex(j)));
  return longest;
}

std::array<Point, 3> AffineMap::inverse_axes() const {
  const Point third = shape.dimension == 3 ? axes[2] : Point(0, 0, 1);
  const double factor = 1 / dot(cross(axes[0], axes[1]), third);
  return {factor * cross(axes[1], third), factor * cross(third, axes[0]),
          shape.dimension == 3 ? factor * cross(axes[0], axes[1]) : Point()};
}

Point AffineMap::to_reference(const Point& x) const {
  const auto inverse = inverse_axes();
  return {dot(inverse[0], x - origin), dot(inverse[1], x - origin), dot(inverse[2], x - origin)};
}

Point AffineMap::outward_normal(int face_index) const {
  const auto inverse = inverse_axes();
  Point normal;
  if (shape.is_simplex)
    normal = face_index == 0 ? inverse[0] + inverse[1] + inverse[2] : -1 * inverse[face_index - 1];
  else
    normal = (face_index % 2 == 0 ? -1 : 1) * inverse[face_index / 2];
  return 1 / norm(normal) * normal;
}

Point AffineMap::nearest_within(Point xi) const {
  for (double& coordinate : xi)
    coordinate = std::clamp(coordinate, 0., 1.);
  const double sum = xi[0] + xi[1] + xi[2];
  return shape.is_simplex && sum > 1 ? 1 / sum * xi : xi;
}

double AffineMap::distance_outside(const Point& x) const {
  const Point xi = to_reference(x);
  double distance = shape.is_simplex ? xi[0] + xi[1] + xi[2] - 1 : -1;
  for (int a = 0; a < shape.dimension; ++a)
    distance = std::max({distance, -xi[a], xi[a] - 1});
  return distance;
}

}  // namespace atwood
