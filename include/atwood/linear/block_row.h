#pragma once

#include "atwood/base/simd.h"

namespace atwood {

/// The blocks of one row of a matrix: adjacent, each `height` x `width` and stored by columns.
template <typename Number>
struct BlockRow {
  const Number* values;
  const int* columns;
  int n_blocks;
  std::ptrdiff_t height;
  int width;

  /// Calls `use(v, product)` for each SIMD vector v of the product with x, whose block c starts at
  /// `x + c * stride`. The last is filled up with numbers that mean nothing: loads run into the next column.
  template <typename Use>
  [[gnu::always_inline]] void multiply(const double* x, std::ptrdiff_t stride, const Use& use) const {
    const int n_vectors = static_cast<int>((height + lanes - 1) / lanes);
    int first = 0;
    for (; first + 4 <= n_vectors; first += 4)
      multiply_slice<4>(first, x, stride, use);
    if (n_vectors - first == 1)
      multiply_slice<1>(first, x, stride, use);
    else if (n_vectors - first == 2)
      multiply_slice<2>(first, x, stride, use);
    else if (n_vectors - first == 3)
      multiply_slice<3>(first, x, stride, use);
  }

  /// From a target that is filled up to whole SIMD vectors.
  [[gnu::always_inline]] void subtract_product(const double* x, std::ptrdiff_t stride, Simd* target) const {
    multiply(x, stride, [target](auto v, const Simd& product) { target[v] -= product; });
  }

 private:
  template <int n_vectors, typename Use>
  [[gnu::always_inline]] void multiply_slice(std::ptrdiff_t first, const double* x, std::ptrdiff_t stride,
                                             const Use& use) const {
    using Slice = Tuple<Simd, n_vectors>;
    const auto slice_at = [](const Number* source) {
      prefetch_ahead<n_vectors * lanes>(source);
      return Slice::generate([&](std::ptrdiff_t v) { return load(source + v * lanes); });
    };
    // Two sums, to hide the latency of the additions.
    Slice even{};
    Slice odd{};
    const Number* next = values + first * lanes;
    for (int block = 0; block < n_blocks; ++block) {
      const double* factors = x + columns[block] * stride;
      int j = 0;
      for (; j + 1 < width; j += 2, next += 2 * height) {
        even += Simd(factors[j]) * slice_at(next);
        odd += Simd(factors[j + 1]) * slice_at(next + height);
      }
      if (j < width) {
        even += Simd(factors[j]) * slice_at(next);
        next += height;
      }
    }
#pragma GCC unroll 4
    for (int v = 0; v < n_vectors; ++v)
      use(first + v, even[v] + odd[v]);
  }
};

}  // namespace atwood
