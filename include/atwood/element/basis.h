#pragma once

#include <array>
#include <vector>

#include "atwood/base/dense.h"
#include "atwood/element/quadrature.h"

namespace atwood {

/// The number of polynomials of total degree at most `degree`; none if that is negative.
int n_polynomials(int dimension, int degree);

/// The polynomials of a total degree on a reference shape: Legendre's on a hypercube, Dubiner's on a simplex.
///
/// The modes are orthonormal in the mean and sorted by degree. So mode 0 is the mean, and the L2 projection
/// onto a lower degree drops the last modes.
class Basis {
 public:
  Basis(Shape shape, int degree);

  int size() const { return static_cast<int>(indices_.size()); }

  /// A row for each point.
  Matrix values(const std::vector<Point>& points) const;
  /// The same matrix for a quadrature's points as a product of sparse ones, the first to be applied first.
  std::vector<Matrix> factorized_values(const Quadrature& quadrature) const;
  /// From modes to the modes of the trace on a face.
  Matrix trace(int face) const;
  /// From modes to the modes, one degree lower, of the gradient: derivative a of mode i is row i dimension +
  /// a.
  Matrix gradient() const;

 private:
  using Index = std::array<int, 3>;

  /// A mode is a product of one factor for each axis, in collapsed coordinates on a simplex.
  double factor(const Index& index, int axis, double t) const;

  Shape shape_;
  int degree_;
  std::vector<Index> indices_;
};

}  // namespace atwood
