#pragma once

#include <array>

#include "atwood/base/point.h"
#include "atwood/base/shape.h"

namespace atwood {

/// The map xi -> origin + sum of xi[a] axes[a] from a reference shape to a cell or a face.
/// It may reverse the orientation. Axes beyond the shape's dimension are zero.
struct AffineMap {
  Shape shape;
  Point origin;
  std::array<Point, 3> axes;

  /// The reference shape itself.
  static AffineMap identity(Shape shape);

  Point operator()(const Point& xi) const {
    return origin + xi[0] * axes[0] + xi[1] * axes[1] + xi[2] * axes[2];
  }

  Point vertex(int index) const;
  Point center() const;
  AffineMap face(int index) const;
  /// One of the pieces of a hypercube that is halved along each axis. Bit a says which half along axis a.
  AffineMap child(int index) const;
  /// The hypercube of which this is that child.
  AffineMap parent(int index) const;

  /// Length, area or volume.
  double measure() const;
  double diameter() const;
  /// The diameter over the least height along an axis.
  double aspect_ratio() const;

  // For cells only.

  /// The gradients of the reference coordinates: the rows of the inverse Jacobian.
  std::array<Point, 3> inverse_axes() const;
  Point to_reference(const Point& x) const;
  Point outward_normal(int face_index) const;
  /// How far `x` lies outside, in reference coordinates. Negative inside.
  double distance_outside(const Point& x) const;
  /// A point of the reference cell near these reference coordinates.
  Point nearest_within(Point xi) const;
};

}  // namespace atwood
