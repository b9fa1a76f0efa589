#include "atwood/linear/block_matrix.h"

#include <algorithm>

#include "atwood/base/simd.h"

namespace atwood {

int BlockMatrix::find(int row, int column) const {
  return static_cast<int>(std::find(columns_ + row_begin(row), columns_ + row_end(row), column) - columns_);
}

void BlockMatrix::set_zero() {
  if (n_rows() > 0)
    std::fill(entries(0), entries(row_begin(n_rows())), 0.);
}

void BlockMatrix::copy_part(const BlockMatrix& other, int first) {
  for (int row = 0; row < n_rows(); ++row)
    for (int block = row_begin(row); block < row_end(row); ++block)
      for (std::ptrdiff_t i = 0; i < block_size_; ++i)
        std::copy_n(other.entries(block) + (first + i) * other.block_size_ + first, block_size_,
                    entries(block) + i * block_size_);
}

NodeVector BlockMatrix::equilibration() const {
  NodeVector weights = make_vector();
  auto weight = weights.begin();
  for (int row = 0; row < n_rows(); ++row) {
    const double* diagonal = entries(find(row, row));
    for (std::ptrdiff_t i = 0; i < block_size_; ++i)
      *weight++ = diagonal[i * (block_size_ + 1)];
  }
  nodes_->sum_shared(weights.data(), block_size_, block_size_);
  for (double& entry : weights)
    entry = 1 / std::sqrt(std::abs(entry));
  return weights;
}

void BlockMatrix::multiply(const NodeVector& x, NodeVector& product) const {
  const std::ptrdiff_t size = block_size_;
  const std::ptrdiff_t n_whole = size / lanes * lanes;
  const auto in_tail = Simd([](int lane) { return lane; }) < static_cast<double>(size - n_whole);
  const auto load_tail = [&](const double* source) {
    Simd tail = 0;
    where(in_tail, tail).copy_from(source + n_whole, std::experimental::element_aligned);
    return tail;
  };
  for (int row = 0; row < n_rows(); ++row)
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      Simd sum = 0;
      for (int block = row_begin(row); block < row_end(row); ++block) {
        const double* a = entries(block) + i * size;
        const double* b = x.data() + column(block) * size;
        Simd part = load_tail(a) * load_tail(b);
        for (std::ptrdiff_t j = 0; j < n_whole; j += lanes)
          part += load(a + j) * load(b + j);
        sum += part;
      }
      product[row * size + i] = reduce(sum);
    }
  nodes_->sum_shared(product.data(), block_size_, block_size_);
}

}  // namespace atwood
