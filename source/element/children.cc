#include "atwood/element/children.h"

#include <algorithm>

#include "atwood/base/affine_map.h"
#include "atwood/element/basis.h"

namespace atwood {

Matrix restriction_to_child(Shape shape, int degree, int child) {
  const Basis basis(shape, degree);
  const Quadrature quadrature(shape, std::max(degree, 0) + 1);
  std::vector<Point> in_parent(quadrature.size());
  std::transform(quadrature.points.begin(), quadrature.points.end(), in_parent.begin(),
                 AffineMap::identity(shape).child(child));
  Matrix weighted = basis.values(in_parent);
  for (int q = 0; q < quadrature.size(); ++q)
    for (int i = 0; i < basis.size(); ++i)
      weighted(q, i) *= quadrature.weights[q];
  Matrix result = basis.values(quadrature.points).transposed() * weighted;
  result.drop_round_off();
  if (basis.size() > 0)
    result(0, 0) = 1;  // To the last bit, so that a uniform field stays so.
  return result;
}

}  // namespace atwood
