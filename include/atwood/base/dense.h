#pragma once

#include <cstddef>
#include <vector>

namespace atwood {

/// A small dense matrix, stored by rows.
class Matrix {
 public:
  Matrix() = default;
  Matrix(int n_rows, int n_columns)
      : n_rows_(n_rows), n_columns_(n_columns), entries_(static_cast<std::size_t>(n_rows) * n_columns) {}

  int n_rows() const { return n_rows_; }
  int n_columns() const { return n_columns_; }
  double& operator()(int i, int j) { return row(i)[j]; }
  double operator()(int i, int j) const { return row(i)[j]; }
  double* row(int i) { return entries_.data() + static_cast<std::ptrdiff_t>(i) * n_columns_; }
  const double* row(int i) const { return entries_.data() + static_cast<std::ptrdiff_t>(i) * n_columns_; }

  Matrix transposed() const;
  /// Sets to zero the entries that only round-off keeps from it.
  void drop_round_off();

 private:
  int n_rows_ = 0;
  int n_columns_ = 0;
  std::vector<double> entries_;
};

Matrix operator*(const Matrix& a, const Matrix& b);

/// Inverts the n x n matrix whose rows (or columns) start `stride` apart, in place. Without pivoting it
/// works on SIMD numbers and does not depend on units; it suits definite and quasi-definite matrices.
template <typename Number>
void invert(Number* matrix, int n, std::ptrdiff_t stride) {
  for (int p = 0; p < n; ++p) {
    Number* __restrict pivot_row = matrix + p * stride;
    const Number scale = 1 / pivot_row[p];
    pivot_row[p] = 1;
    for (int j = 0; j < n; ++j)
      pivot_row[j] *= scale;
    for (int i = 0; i < n; ++i) {
      if (i == p)
        continue;
      Number* __restrict row = matrix + i * stride;
      const Number factor = row[p];
      row[p] = 0;
      for (int j = 0; j < n; ++j)
        row[j] -= factor * pivot_row[j];
    }
  }
}

/// The c that minimises |b - sum of c[j] a_j|, from gram(i, j) = a_i . a_j and moments[i] = a_i . b.
/// Each |c[j] a_j|^2 is penalised by `damping`, which tames nearly dependent vectors.
std::vector<double> least_squares(Matrix gram, const std::vector<double>& moments, double damping);

}  // namespace atwood
