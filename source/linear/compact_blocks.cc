#include "atwood/linear/compact_blocks.h"

#include "atwood/base/lanes.h"

namespace atwood {

CompactBlocks::CompactBlocks(const BlockMatrix& pattern, Part part, int height, int width, bool reversed)
    : height_(height), width_(width), rows_(pattern.n_rows()), columns_in_transit_(width) {
  for (int position = 0; position < pattern.n_rows(); ++position) {
    const int row = reversed ? pattern.n_rows() - 1 - position : position;
    rows_[row].begin = static_cast<int>(columns_.size());
    for (int block = pattern.row_begin(row); block < pattern.row_end(row); ++block) {
      const int column = pattern.column(block);
      const bool is_lower = column < row && column < pattern.mesh().n_private_faces();
      if (part == (column == row ? Part::diagonal : (is_lower ? Part::lower : Part::upper)))
        columns_.push_back(column);
    }
    rows_[row].end = static_cast<int>(columns_.size());
  }
  values_.resize(columns_.size() * height * width + lanes);
}

void CompactBlocks::copy_from(const BlockMatrix& matrix) {
  for (int row = 0; row < matrix.n_rows(); ++row)
    for (int block = rows_[row].begin; block < rows_[row].end; ++block)
      store_block(block, matrix.entries(matrix.find(row, columns_[block])), matrix.block_size());
}

void CompactBlocks::store_block(int block, const double* entries, std::ptrdiff_t stride) {
  float* target = values_.data() + static_cast<std::ptrdiff_t>(block) * height_ * width_;
  if (height_ < lanes || width_ < lanes) {
    for (int j = 0; j < width_; ++j)
      for (int i = 0; i < height_; ++i)
        *target++ = static_cast<float>(entries[i * stride + j]);
    return;
  }
  for (int next = 0; next < height_; next += lanes) {
    const int first = std::min(next, height_ - lanes);
    std::array<const double*, lanes> rows;
    for (int lane = 0; lane < lanes; ++lane)
      rows[lane] = entries + (first + lane) * stride;
    blocks_to_lanes(rows, width_, columns_in_transit_.data());
    for (std::ptrdiff_t j = 0; j < width_; ++j)
      store(columns_in_transit_[j], target + j * height_ + first);
  }
}

}  // namespace atwood
