#pragma once

#include <vector>

#include "atwood/linear/block_matrix.h"

namespace atwood {

/// Room for part of a BlockMatrix, in single precision and in the order of use, because sweeps are bound by
/// memory traffic.
class CompactBlocks {
 public:
  /// Blocks between two different shared faces count as upper, since ranks number those faces differently.
  enum class Part { lower, diagonal, upper, all };

  /// Each block has `width` columns. The upper part is stored from the last row to the first.
  CompactBlocks(const BlockMatrix& pattern, Part part, int width);

  static Part part_of(const BlockMatrix& pattern, int row, int column);

  BlockRow<float> row(int index) const {
    const auto [begin, end] = rows_[index];
    return {values_.data() + begin * height_ * width_, columns_.data() + begin, end - begin, height_, width_};
  }

  /// The entries, by columns, of a row's block with this number.
  float* entries(int row, int block) {
    return values_.data() + (rows_[row].begin + block) * height_ * width_;
  }
  /// Those of the block in this row and column; null if there is none.
  float* find(int row, int column);

  std::size_t bytes() const {
    return values_.size() * sizeof(float) + columns_.size() * sizeof(int) + rows_.size() * sizeof(Range);
  }

 private:
  struct Range {
    int begin = 0;
    int end = 0;
  };

  std::ptrdiff_t height_;
  int width_;
  std::vector<Range> rows_;
  std::vector<int> columns_;
  LargeVector<float> values_;
};

}  // namespace atwood
