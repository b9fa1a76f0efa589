#pragma once

#include "atwood/element/basis.h"

namespace atwood {

/// The powers of the reference position about the cell's centre. They span a Basis, in the same order of
/// degrees, and are far quicker to evaluate at scattered points.
class Monomials {
 public:
  Monomials(Shape shape, int degree);

  int size() const { return static_cast<int>(factors_.size()) + 1; }
  void evaluate(const Point& xi, double* values) const;
  /// Column i holds the coefficients of the Basis's mode i.
  const Matrix& coefficients() const { return coefficients_; }

 private:
  Point center_;
  /// Each but the first is an earlier one times a coordinate.
  std::vector<std::pair<int, int>> factors_;
  Matrix coefficients_;
};

}  // namespace atwood
