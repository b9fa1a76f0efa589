#include "atwood/linear/compact_blocks.h"

namespace atwood {

CompactBlocks::CompactBlocks(const BlockMatrix& model, int width, const Pattern& pattern, Order order)
    : height_(model.block_size()), width_(width), rows_(model.n_rows()) {
  const int n_rows = model.n_rows();
  for (int position = 0; position < n_rows; ++position) {
    const int row = order == Order::last_row_first ? n_rows - 1 - position : position;
    rows_[row].begin = static_cast<int>(columns_.size());
    pattern(row, columns_);
    rows_[row].end = static_cast<int>(columns_.size());
  }
  columns_.shrink_to_fit();
  values_ = {model.precision(), columns_.size() * height_ * width};
}

void CompactBlocks::assign(int row, int block, int count, const double* source) {
  with_type(
      [&](auto zero) { std::copy_n(source, count * height_ * width_, entries<decltype(zero)>(row, block)); });
}

}  // namespace atwood
