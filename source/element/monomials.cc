#include "atwood/element/monomials.h"

#include <algorithm>

#include "atwood/base/affine_map.h"

namespace atwood {

Monomials::Monomials(Shape shape, int degree) : center_(AffineMap::identity(shape).center()) {
  const Basis basis(shape, degree);
  const Matrix gradient = basis.gradient();
  coefficients_ = Matrix(basis.size(), basis.size());
  std::copy_n(basis.values({center_}).row(0), basis.size(), coefficients_.row(0));

  // Taylor's coefficients. A monomial grows only along its last axis or a later one, so that each comes once.
  std::vector<std::array<int, 3>> powers{{0, 0, 0}};
  for (int parent = 0; size() < basis.size(); ++parent)
    for (int axis = parent == 0 ? 0 : factors_[parent - 1].second; axis < shape.dimension; ++axis) {
      factors_.emplace_back(parent, axis);
      std::array<int, 3> power = powers[parent];
      ++power.at(axis);
      powers.push_back(power);
      for (int lower = 0; lower < gradient.n_rows() / shape.dimension; ++lower)
        for (int i = 0; i < basis.size(); ++i)
          coefficients_(size() - 1, i) +=
              coefficients_(parent, lower) * gradient(lower * shape.dimension + axis, i) / power.at(axis);
    }
}

void Monomials::evaluate(const Point& xi, double* values) const {
  const Point offset = xi - center_;
  values[0] = 1;
  double* next = values + 1;
  for (const auto& [parent, axis] : factors_)
    *next++ = values[parent] * offset[axis];
}

}  // namespace atwood
