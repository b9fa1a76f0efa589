#include "atwood/element/diffusion.h"

#include "atwood/base/affine_map.h"

namespace atwood {
namespace {

Matrix reconstructed_gradient(Shape shape, int k) {
  const Basis basis(shape, k);
  const int n_face_modes = n_polynomials(shape.dimension - 1, k);
  Matrix result(basis.size() * shape.dimension, basis.size() + shape.n_faces() * n_face_modes);
  const Matrix gradient = basis.gradient();
  for (int row = 0; row < gradient.n_rows(); ++row)
    std::copy_n(gradient.row(row), basis.size(), result.row(row));
  const AffineMap cell = AffineMap::identity(shape);
  for (int f = 0; f < shape.n_faces(); ++f) {
    const Matrix trace = basis.trace(f);
    const Point normal = cell.face(f).measure() / cell.measure() * cell.outward_normal(f);
    for (int row = 0; row < result.n_rows(); ++row)
      for (int m = 0; m < n_face_modes; ++m)
        result(row, basis.size() + f * n_face_modes + m) =
            normal[row % shape.dimension] * trace(m, row / shape.dimension);
  }
  return result;
}

/// From a gradient to the modes of the field of degree k + 1 that fits it best. A simplex counts as regular,
/// so that the order of its corners does not matter. A hypercube's face needs only the derivative across it,
/// so the strong penalty on a thin cell's long faces does not reach its short ones.
Matrix best_potential(Shape shape, int k, int face) {
  const int d = shape.dimension;
  const Matrix gradient = Basis(shape, k + 1).gradient();
  Matrix metric(gradient.n_rows(), gradient.n_rows());
  for (int row = 0; row < metric.n_rows(); ++row)
    for (int column = row - row % d; column < row - row % d + d; ++column)
      metric(row, column) = shape.is_simplex ? (row == column ? 1 : 0) - 1. / (d + 1)
                                             : (row == column && row % d == face / 2 ? 1 : 0);
  const Matrix moments = gradient.transposed() * metric;
  Matrix stiffness = moments * gradient;
  for (int i = 0; i < stiffness.n_rows(); ++i)
    stiffness(i, i) += stiffness(i, i) == 0 ? 1 : 0;
  invert(stiffness.row(0), stiffness.n_rows(), stiffness.n_rows());
  return stiffness * moments;
}

}  // namespace

Operator diffusion_operator(Shape shape, int k) {
  const int n_modes = n_polynomials(shape.dimension, k);
  const int n_face_modes = n_polynomials(shape.dimension - 1, k);
  const Matrix gradient = reconstructed_gradient(shape, k);

  Matrix result(gradient.n_rows() + shape.n_faces() * n_face_modes, gradient.n_columns());
  std::copy(gradient.row(0), gradient.row(gradient.n_rows()), result.row(0));
  for (int f = 0; f < shape.n_faces(); ++f) {
    const Matrix potential = best_potential(shape, k, f) * gradient;
    const Matrix trace = Basis(shape, k + 1).trace(f);
    for (int m = 0; m < n_face_modes; ++m) {
      double* row = result.row(gradient.n_rows() + f * n_face_modes + m);
      row[n_modes + f * n_face_modes + m] = 1;
      for (int j = n_modes; j < potential.n_rows(); ++j)
        for (int column = n_modes; column < result.n_columns(); ++column)
          row[column] -= trace(m, j) * potential(j, column);
    }
  }
  result.drop_round_off();
  return Operator(result);
}

}  // namespace atwood
