#pragma once

#include <vector>

#include "atwood/base/simd.h"
#include "atwood/linear/block_matrix.h"

namespace atwood {

/// A NodeVector whose blocks are filled up to whole SIMD vectors. The filling means nothing.
class PaddedVector {
 public:
  PaddedVector(int n_faces, int block_size)
      : stride_((block_size + lanes - 1) / lanes), values_(static_cast<std::size_t>(n_faces * stride_)) {}

  Simd* block(int face) { return values_.data() + face * stride_; }
  const Simd* block(int face) const { return values_.data() + face * stride_; }
  double* operator[](int face) { return reinterpret_cast<double*>(block(face)); }
  const double* operator[](int face) const { return reinterpret_cast<const double*>(block(face)); }
  int stride() const { return static_cast<int>(stride_) * lanes; }

 private:
  std::ptrdiff_t stride_;
  std::vector<Simd> values_;
};

/// Part of a BlockMatrix, copied to single precision and laid out in the order of use, because sweeps are
/// bound by memory traffic.
class CompactBlocks {
 public:
  /// Blocks between two different shared faces count as upper, since ranks number those faces differently.
  enum class Part { lower, diagonal, upper, all };

  /// The leading `height` x `width` entries of the part's blocks. `reversed` stores the last row first.
  CompactBlocks(const BlockMatrix& pattern, Part part, int height, int width, bool reversed = false);

  static Part part_of(const BlockMatrix& pattern, int row, int column);

  void copy_from(const BlockMatrix& matrix);

  /// The entries, by columns, of the block in this row and column; null if there is none.
  float* find(int row, int column);

  /// result = (the row's blocks) x, where each face has its x at `x + face * stride`.
  void multiply(int row, const double* x, int stride, Simd* result) const {
    for_slices(row, x, stride, [&](int v, const Simd& product) { result[v] = product; });
  }

  /// result = start - (the row's blocks) x.
  void subtract(int row, const PaddedVector& x, const Simd* start, Simd* result) const {
    for_slices(row, x[0], x.stride(), [&](int v, const Simd& product) { result[v] = start[v] - product; });
  }

  std::size_t bytes() const { return values_.size() * sizeof(float) + columns_.size() * sizeof(int); }

 private:
  struct Range {
    int begin = 0;
    int end = 0;
  };

  template <typename Sink>
  [[gnu::always_inline]] void for_slices(int row, const double* x, int stride, const Sink& sink) const {
    const int n_vectors = (height_ + lanes - 1) / lanes;
    int first = 0;
    for (; first + 4 <= n_vectors; first += 4)
      multiply_slice<4>(row, first, x, stride, sink);
    if (n_vectors - first == 3)
      multiply_slice<3>(row, first, x, stride, sink);
    else if (n_vectors - first == 2)
      multiply_slice<2>(row, first, x, stride, sink);
    else if (n_vectors - first == 1)
      multiply_slice<1>(row, first, x, stride, sink);
  }

  /// A load may run into the next column of a block; that spoils only the filling of the result.
  template <int n_vectors, typename Sink>
  [[gnu::always_inline]] void multiply_slice(int row, std::ptrdiff_t first, const double* x,
                                             std::ptrdiff_t stride, const Sink& sink) const {
    using Slice = Tuple<Simd, n_vectors>;
    const auto slice_at = [](const float* source) {
      return Slice::generate([&](std::ptrdiff_t v) { return load(source + v * lanes); });
    };
    // Two sums, to hide the latency of the additions.
    Slice even{};
    Slice odd{};
    const std::ptrdiff_t height = height_;
    const float* values = values_.data() + rows_[row].begin * height * width_ + first * lanes;
    for (int block = rows_[row].begin; block < rows_[row].end; ++block) {
      const double* factors = x + columns_[block] * stride;
      int j = 0;
      for (; j + 1 < width_; j += 2, values += 2 * height) {
        even += Simd(factors[j]) * slice_at(values);
        odd += Simd(factors[j + 1]) * slice_at(values + height);
      }
      if (j < width_) {
        even += Simd(factors[j]) * slice_at(values);
        values += height;
      }
    }
#pragma GCC unroll 4
    for (int v = 0; v < n_vectors; ++v)
      sink(first + v, even[v] + odd[v]);
  }

  int height_;
  int width_;
  std::vector<Range> rows_;
  std::vector<int> columns_;
  std::vector<float> values_;  ///< Each block by columns.
};

}  // namespace atwood
