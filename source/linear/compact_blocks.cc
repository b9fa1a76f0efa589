#include "atwood/linear/compact_blocks.h"

namespace atwood {

CompactBlocks::CompactBlocks(const BlockMatrix& pattern, Part part, int width)
    : height_(pattern.block_size()), width_(width), rows_(pattern.n_rows()) {
  for (int position = 0; position < pattern.n_rows(); ++position) {
    const int row = part == Part::upper ? pattern.n_rows() - 1 - position : position;
    rows_[row].begin = static_cast<int>(columns_.size());
    for (int block = pattern.row_begin(row); block < pattern.row_end(row); ++block) {
      const int column = pattern.column(block);
      if (part == Part::all || part == part_of(pattern, row, column))
        columns_.push_back(column);
    }
    rows_[row].end = static_cast<int>(columns_.size());
  }
  columns_.shrink_to_fit();
  values_.resize(columns_.size() * height_ * width);
}

CompactBlocks::Part CompactBlocks::part_of(const BlockMatrix& pattern, int row, int column) {
  if (column == row)
    return Part::diagonal;
  return column < row && column < pattern.mesh().n_private_faces() ? Part::lower : Part::upper;
}

float* CompactBlocks::find(int row, int column) {
  for (int block = rows_[row].begin; block < rows_[row].end; ++block)
    if (columns_[block] == column)
      return entries(row, block - rows_[row].begin);
  return nullptr;
}

}  // namespace atwood
