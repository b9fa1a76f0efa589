#include "atwood/space/face_mass_matrix.h"

namespace atwood {
namespace {

int triangle_size(int n) {
  return n * (n + 1) / 2;
}

Matrix weighted_products(const Element& element) {
  const Quadrature& quadrature = element.face_quadrature;
  const Matrix values = Basis(quadrature.shape, element.degree).values(quadrature.points);
  Matrix products(triangle_size(values.n_columns()), quadrature.size());
  for (int i = 0; i < values.n_columns(); ++i)
    for (int j = 0; j <= i; ++j)
      for (int q = 0; q < quadrature.size(); ++q)
        products(triangle_size(i) + j, q) = quadrature.weights[q] * values(q, i) * values(q, j);
  return products;
}

}  // namespace

FaceMassMatrix::FaceMassMatrix(const Element& element)
    : n_modes_(n_polynomials(element.shape.dimension - 1, element.degree)),
      products_(weighted_products(element)),
      entries_(triangle_size(n_modes_)) {}

void FaceMassMatrix::multiply(const Simd* x, Simd* product) const {
  for (int i = 0; i < n_modes_; ++i) {
    product[i] = 0;
    for (int j = 0; j < n_modes_; ++j)
      product[i] += entries_[triangle_size(std::max(i, j)) + std::min(i, j)] * x[j];
  }
}

void FaceMassMatrix::factorize() {
  for (int p = n_modes_ - 1; p >= 0; --p) {
    Simd* pivot_row = &entries_[triangle_size(p)];
    pivot_row[p] = 1 / pivot_row[p];
    for (int i = 0; i < p; ++i) {
      const Simd factor = pivot_row[i] * pivot_row[p];
      for (int j = 0; j <= i; ++j)
        entries_[triangle_size(i) + j] -= factor * pivot_row[j];
    }
  }
}

void FaceMassMatrix::solve(Simd* x) const {
  for (int p = n_modes_ - 1; p >= 0; --p) {
    const Simd* row = &entries_[triangle_size(p)];
    const Simd share = row[p] * x[p];
    for (int i = 0; i < p; ++i)
      x[i] -= row[i] * share;
  }
  for (int i = 0; i < n_modes_; ++i) {
    const Simd* row = &entries_[triangle_size(i)];
    for (int j = 0; j < i; ++j)
      x[i] -= row[j] * x[j];
    x[i] *= row[i];
  }
}

}  // namespace atwood
