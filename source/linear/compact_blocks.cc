#include "atwood/linear/compact_blocks.h"

namespace atwood {

CompactBlocks::CompactBlocks(int n_rows, int height, int width, const Pattern& pattern, Order order)
    : height_(height), width_(width), rows_(n_rows) {
  for (int position = 0; position < n_rows; ++position) {
    const int row = order == Order::last_row_first ? n_rows - 1 - position : position;
    rows_[row].begin = static_cast<int>(columns_.size());
    pattern(row, columns_);
    rows_[row].end = static_cast<int>(columns_.size());
  }
  columns_.shrink_to_fit();
  values_.resize(columns_.size() * height * width);
}

float* CompactBlocks::find(int row, int column) {
  for (int block = rows_[row].begin; block < rows_[row].end; ++block)
    if (columns_[block] == column)
      return entries(row, block - rows_[row].begin);
  return nullptr;
}

}  // namespace atwood
