#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "atwood/linear/block_matrix.h"
#include "atwood/linear/precision.h"

namespace atwood {

/// A sparse matrix of blocks, in the order of use and if possible in single precision, because sweeps are
/// bound by memory traffic. `Number` must be the type that with_type() gives.
class CompactBlocks {
 public:
  enum class Order { first_row_first, last_row_first };
  /// Appends the columns of a row.
  using Pattern = std::function<void(int row, std::vector<int>& columns)>;

  /// It has the rows of `model`, and blocks of the same height.
  CompactBlocks(const BlockMatrix& model, int width, const Pattern& pattern,
                Order order = Order::first_row_first);

  int width() const { return width_; }
  int n_blocks(int row) const { return rows_[row].end - rows_[row].begin; }
  const int* columns(int row) const { return columns_.data() + rows_[row].begin; }

  template <typename Use>
  void with_type(const Use& use) const {
    values_.with_type(use);
  }
  template <typename Number>
  BlockRow<Number> row(int index) const {
    return {values_.data<Number>() + rows_[index].begin * height_ * width_, columns(index), n_blocks(index),
            height_, width_};
  }
  /// The entries, by columns, of a row's block with this number.
  template <typename Number>
  Number* entries(int row, int block) {
    return values_.data<Number>() + (rows_[row].begin + block) * height_ * width_;
  }
  /// Those of the block in this row and column; null if there is none.
  template <typename Number>
  Number* find(int row, int column) {
    const int block =
        static_cast<int>(std::find(columns(row), columns(row) + n_blocks(row), column) - columns(row));
    return block < n_blocks(row) ? entries<Number>(row, block) : nullptr;
  }
  /// Sets `count` blocks of a row, from the one with this number on.
  void assign(int row, int block, int count, const double* source);

  std::size_t bytes() const {
    return values_.bytes() + columns_.size() * sizeof(int) + rows_.size() * sizeof(Range);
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
  StoredNumbers values_{Precision::single, 0};
};

}  // namespace atwood
