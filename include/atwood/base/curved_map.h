#pragma once

#include <array>
#include <memory>
#include <vector>

#include "atwood/base/affine_map.h"

namespace atwood {

/// A polynomial map from a reference cell into space: of a total degree on a simplex, and of that degree
/// along each axis on a hypercube. Copies share the polynomial.
class CurvedMap {
 public:
  /// Even ones are a mesher's. Chebyshev's, on hypercubes, suit any degree.
  enum class Nodes { even, chebyshev };

  /// The first axis runs fastest.
  static std::vector<Point> nodes(Shape shape, int degree, Nodes kind = Nodes::even);
  /// Through these positions at the nodes.
  CurvedMap(Shape shape, int degree, const Point* positions, Nodes kind = Nodes::even);

  Point operator()(const Point& xi) const;
  /// The affine map that has the same value and derivatives there.
  AffineMap tangent(const Point& xi) const;
  /// The map xi -> this(part(xi)).
  CurvedMap on(const AffineMap& part) const;

  /// The affine map that stands for it: through a simplex's corners, or tangent at a hypercube's centre.
  AffineMap straight() const;
  /// Whether it is that map, but for this share of the reference cell.
  bool is_straight(double tolerance) const;
  /// Beyond the cell the map goes on along its tangents. A point that is not found comes out far away.
  Point to_reference(const Point& x) const;

 private:
  /// A product of Chebyshev polynomials.
  struct Term {
    std::array<int, 3> degrees;
    Point coefficient;
  };

  int degree_;
  Point offset_;
  std::shared_ptr<const std::vector<Term>> terms_;
  AffineMap part_;
};

}  // namespace atwood
