#include "atwood/base/dense.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace atwood {

Matrix Matrix::transposed() const {
  Matrix result(n_columns_, n_rows_);
  for (int i = 0; i < n_rows_; ++i)
    for (int j = 0; j < n_columns_; ++j)
      result(j, i) = (*this)(i, j);
  return result;
}

void Matrix::drop_round_off() {
  double largest = 0;
  for (const double entry : entries_)
    largest = std::max(largest, std::abs(entry));
  for (double& entry : entries_)
    if (std::abs(entry) < 2e-14 * largest)
      entry = 0;
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix product(a.n_rows(), b.n_columns());
  for (int i = 0; i < a.n_rows(); ++i)
    for (int l = 0; l < a.n_columns(); ++l)
      for (int j = 0; j < b.n_columns(); ++j)
        product(i, j) += a(i, l) * b(l, j);
  return product;
}

std::vector<double> least_squares(Matrix gram, const std::vector<double>& moments, double damping) {
  const int n = gram.n_rows();
  for (int i = 0; i < n; ++i)
    gram(i, i) = gram(i, i) > 0 ? gram(i, i) * (1 + damping) : 1;
  invert(gram.row(0), n, n);
  std::vector<double> coefficients(n);
  for (int i = 0; i < n; ++i)
    coefficients[i] = std::inner_product(moments.begin(), moments.end(), gram.row(i), 0.);
  return coefficients;
}

}  // namespace atwood
