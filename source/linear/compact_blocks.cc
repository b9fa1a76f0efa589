#include "atwood/linear/compact_blocks.h"

#include <algorithm>

namespace atwood {

CompactBlocks::CompactBlocks(const BlockMatrix& pattern, Part part, int height, int width, bool reversed)
    : height_(height), width_(width), rows_(pattern.n_rows()) {
  for (int position = 0; position < pattern.n_rows(); ++position) {
    const int row = reversed ? pattern.n_rows() - 1 - position : position;
    rows_[row].begin = static_cast<int>(columns_.size());
    for (int block = pattern.row_begin(row); block < pattern.row_end(row); ++block) {
      const int column = pattern.column(block);
      if (part == Part::all || part == part_of(pattern, row, column))
        columns_.push_back(column);
    }
    rows_[row].end = static_cast<int>(columns_.size());
  }
  values_.resize(columns_.size() * height * width + lanes);
}

CompactBlocks::Part CompactBlocks::part_of(const BlockMatrix& pattern, int row, int column) {
  if (column == row)
    return Part::diagonal;
  return column < row && column < pattern.mesh().n_private_faces() ? Part::lower : Part::upper;
}

void CompactBlocks::copy_from(const BlockMatrix& matrix) {
  const std::ptrdiff_t stride = matrix.block_size();
  for (int row = 0; row < matrix.n_rows(); ++row)
    for (std::ptrdiff_t block = rows_[row].begin; block < rows_[row].end; ++block) {
      const double* entries = matrix.entries(matrix.find(row, columns_[block]));
      float* target = values_.data() + block * height_ * width_;
      for (int j = 0; j < width_; ++j)
        for (int i = 0; i < height_; ++i)
          *target++ = static_cast<float>(entries[i * stride + j]);
    }
}

float* CompactBlocks::find(int row, int column) {
  for (std::ptrdiff_t block = rows_[row].begin; block < rows_[row].end; ++block)
    if (columns_[block] == column)
      return values_.data() + block * height_ * width_;
  return nullptr;
}

}  // namespace atwood
