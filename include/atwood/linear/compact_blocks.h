#pragma once

#include <functional>
#include <vector>

#include "atwood/base/large_vector.h"
#include "atwood/linear/block_row.h"

namespace atwood {

/// A sparse matrix of blocks, in single precision and in the order of use, because sweeps are bound by memory
/// traffic.
class CompactBlocks {
 public:
  enum class Order { first_row_first, last_row_first };
  /// Appends the columns of a row.
  using Pattern = std::function<void(int row, std::vector<int>& columns)>;

  /// Each block is `height` x `width`.
  CompactBlocks(int n_rows, int height, int width, const Pattern& pattern,
                Order order = Order::first_row_first);

  int width() const { return width_; }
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
