#pragma once

#include <vector>

#include "atwood/base/simd.h"

namespace atwood {

/// A square block in the making. Each column is filled up to whole SIMD vectors, with zeros.
class DenseBlock {
 public:
  explicit DenseBlock(int size);

  template <typename Number>
  void load_columns(const Number* entries);
  template <typename Number>
  void store_columns(Number* entries) const;

  void set_zero();
  /// Adds `sign` times the product of a with a block whose entries come by columns.
  template <typename Number>
  void add_product(double sign, const DenseBlock& a, const Number* entries);
  /// Without pivoting, as `invert`.
  void invert();

  double* column(int j) { return lanes_of(values_[j * stride_]); }

 private:
  template <int n_vectors>
  void add_product_slice(std::ptrdiff_t first, double sign, const DenseBlock& a, const double* b);

  std::ptrdiff_t size_;
  std::ptrdiff_t stride_;
  std::vector<Simd> values_;
  std::vector<double> factors_;
};

}  // namespace atwood
