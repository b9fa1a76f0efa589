#pragma once

#include <vector>

#include "atwood/base/simd.h"

namespace atwood {

/// A square block in the making. Each column is filled up to whole SIMD vectors, with zeros.
class DenseBlock {
 public:
  explicit DenseBlock(int size);

  void load_columns(const double* entries);
  void store_columns(float* entries) const;

  void set_zero();
  /// Adds `sign` times the product of a with b, whose entries come by columns.
  void add_product(double sign, const DenseBlock& a, const float* b);
  /// Without pivoting, as `invert`.
  void invert();

  double* column(int j) { return lanes_of(values_[j * stride_]); }

 private:
  template <int n_vectors>
  void add_product_slice(std::ptrdiff_t first, double sign, const DenseBlock& a, const float* b);

  std::ptrdiff_t size_;
  std::ptrdiff_t stride_;
  std::vector<Simd> values_;
};

}  // namespace atwood
