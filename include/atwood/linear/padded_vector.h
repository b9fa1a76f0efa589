#pragma once

#include "atwood/base/large_vector.h"
#include "atwood/base/simd.h"

namespace atwood {

/// A NodeVector whose blocks are filled up to whole SIMD vectors. The filling means nothing.
class PaddedVector {
 public:
  PaddedVector(int n_nodes, int block_size)
      : n_vectors_((block_size + lanes - 1) / lanes), values_(n_nodes * n_vectors_) {}

  Simd* block(int node) { return values_.data() + node * n_vectors_; }
  double* operator[](int node) { return reinterpret_cast<double*>(block(node)); }
  /// Of a block.
  std::ptrdiff_t n_vectors() const { return n_vectors_; }
  int stride() const { return static_cast<int>(n_vectors_) * lanes; }

 private:
  std::ptrdiff_t n_vectors_;
  LargeVector<Simd> values_;
};

}  // namespace atwood
