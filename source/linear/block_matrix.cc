#include "atwood/linear/block_matrix.h"

#include <algorithm>

namespace atwood {

int BlockMatrix::find(int row, int column) const {
  return static_cast<int>(std::find(columns_ + row_begin(row), columns_ + row_end(row), column) - columns_);
}

void BlockMatrix::set_zero() {
  with_type([this](auto zero) {
    std::fill(entries<decltype(zero)>(0), entries<decltype(zero)>(row_begin(n_rows())), zero);
  });
}

double BlockMatrix::entry(int block, int i, int j) const {
  return is_lean_ ? entries<float>(block)[j * block_size_ + i] : entries(block)[j * block_size_ + i];
}

void BlockMatrix::add(int block, int i, int j, double value) {
  with_type([&](auto zero) { entries<decltype(zero)>(block)[j * block_size_ + i] += value; });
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
    const int diagonal = find(row, row);
    for (int i = 0; i < block_size_; ++i)
      *weight++ = entry(diagonal, i, i);
  }
  nodes_->sum_shared(weights.data(), block_size_, block_size_);
  for (double& entry : weights)
    entry = 1 / std::sqrt(std::abs(entry));
  return weights;
}

[[gnu::flatten]] void BlockMatrix::multiply(const NodeVector& x, NodeVector& product) const {
  // The filling of each row's product is overwritten by the next.
  double* target = product.data();
  for (int index = 0; index < n_rows(); ++index, target += block_size_)
    row(index).multiply(x.data(), block_size_,
                        [target](auto v, const Simd& sum) { store(sum, target + v * lanes); });
  nodes_->sum_shared(product.data(), block_size_, block_size_);
}

}  // namespace atwood
