#include "atwood/linear/dense_block.h"

#include <algorithm>
#include <utility>

namespace atwood {

DenseBlock::DenseBlock(int size)
    : size_(size), stride_((size + lanes - 1) / lanes), values_(size_ * stride_, Simd(0)) {}

template <typename Number>
void DenseBlock::load_columns(const Number* entries) {
  const auto is_filling =
      Simd([](int lane) { return lane; }) >= static_cast<double>(size_ - (stride_ - 1) * lanes);
  Simd* column = values_.data();
  for (std::ptrdiff_t j = 0; j < size_; ++j, entries += size_, column += stride_) {
    for (std::ptrdiff_t v = 0; v < stride_; ++v) {
      prefetch_ahead<lanes>(entries + v * lanes);
      column[v] = load(entries + v * lanes);
    }
    where(is_filling, column[stride_ - 1]) = 0;
  }
}

template <typename Number>
void DenseBlock::store_columns(Number* entries) const {
  for (std::ptrdiff_t j = 0; j < size_; ++j, entries += size_) {
    const Simd* column = &values_[j * stride_];
    // The filling may spill into later columns, but not out of the block.
    const std::ptrdiff_t n_whole = std::min(stride_, (size_ - j) * size_ / lanes);
    for (std::ptrdiff_t v = 0; v < n_whole; ++v)
      store(column[v], entries + v * lanes);
    for (std::ptrdiff_t i = n_whole * lanes; i < size_; ++i)
      entries[i] = static_cast<Number>(lanes_of(*column)[i]);
  }
}

void DenseBlock::set_zero() {
  std::fill(values_.begin(), values_.end(), Simd(0));
}

template <typename Number>
void DenseBlock::add_product(double sign, const DenseBlock& a, const Number* entries) {
  // Converted once, they can be broadcast straight from memory.
  factors_.assign(entries, entries + size_ * size_);
  const double* b = factors_.data();
  std::ptrdiff_t first = 0;
  for (; first + 3 <= stride_ && first + 4 != stride_; first += 3)
    add_product_slice<3>(first, sign, a, b);
  for (; first + 2 <= stride_; first += 2)
    add_product_slice<2>(first, sign, a, b);
  if (first < stride_)
    add_product_slice<1>(first, sign, a, b);
}

template <int n_vectors>
void DenseBlock::add_product_slice(std::ptrdiff_t first, double sign, const DenseBlock& a, const double* b) {
  constexpr int width = 4;
  using Slice = Tuple<Simd, n_vectors>;
  for (std::ptrdiff_t j = 0; j < size_; j += width) {
    Tuple<Slice, width> sums{};
    for (std::ptrdiff_t l = 0; l < size_; ++l)
      sums += outer(Tuple<Simd, width>::generate(
                        [&](int c) { return Simd(b[std::min(j + c, size_ - 1) * size_ + l]); }),
                    Slice::generate([&](int v) { return a.values_[l * stride_ + first + v]; }));
#pragma GCC unroll 4
    for (int c = 0; c < width; ++c)
      if (j + c < size_)
        *reinterpret_cast<Slice*>(&values_[(j + c) * stride_ + first]) += Simd(sign) * sums[c];
  }
}

void DenseBlock::invert() {
  for (std::ptrdiff_t p = 0; p < size_; ++p) {
    Simd* pivot_column = &values_[p * stride_];
    const double scale = 1 / std::exchange(lanes_of(*pivot_column)[p], 1);
    for (std::ptrdiff_t v = 0; v < stride_; ++v)
      pivot_column[v] *= scale;
    const auto is_pivot = Simd([](int lane) { return lane; }) == static_cast<double>(p % lanes);
    for (std::ptrdiff_t j = 0; j < size_; ++j) {
      if (j == p)
        continue;
      Simd* column = &values_[j * stride_];
      const double factor = lanes_of(*column)[p];
      where(is_pivot, column[p / lanes]) = 0;
      for (std::ptrdiff_t v = 0; v < stride_; ++v)
        column[v] -= factor * pivot_column[v];
    }
  }
}

template void DenseBlock::load_columns(const float*);
template void DenseBlock::load_columns(const double*);
template void DenseBlock::store_columns(float*) const;
template void DenseBlock::store_columns(double*) const;
template void DenseBlock::add_product(double, const DenseBlock&, const float*);
template void DenseBlock::add_product(double, const DenseBlock&, const double*);

}  // namespace atwood
