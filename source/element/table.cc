#include "atwood/element/table.h"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace atwood {
namespace {

constexpr int max_group_rows = 8;
/// Registers for sums: AVX-512 has 32 in all, the others 16.
constexpr int max_sums = lanes == 8 ? 24 : 12;

/// How many components of an entry to take at a time.
constexpr int slice_width(int n_rows, int entry_width) {
  int width = std::max(1, std::min(entry_width, max_sums / n_rows));
  while (entry_width % width != 0)
    --width;
  return width;
}

/// Indices are kept as offsets in bytes, which the processor can scale by the width as it loads.
template <int entry_width, typename Number>
[[gnu::always_inline]] inline Number* entry_at(Number* first, std::ptrdiff_t offset) {
  using Byte = std::conditional_t<std::is_const_v<Number>, const char, char>;
  return reinterpret_cast<Number*>(reinterpret_cast<Byte*>(first) + offset * entry_width);
}

template <int n_rows, int entry_width, bool adds>
[[gnu::always_inline]] inline void multiply_group(int n_columns, const int* rows, const double* values,
                                                  const Simd* input, Simd* output) {
  constexpr int width = slice_width(n_rows, entry_width);
  const int* columns = rows + n_rows;
  for (int first = 0; first < entry_width; first += width) {
    std::array<std::array<Simd, width>, n_rows> sums;
#pragma GCC unroll 8
    for (int i = 0; i < n_rows; ++i)
#pragma GCC unroll 9
      for (int c = 0; c < width; ++c)
        sums[i][c] = adds ? entry_at<entry_width>(output, rows[i])[first + c] : Simd(0);
    for (int j = 0; j < n_columns; ++j) {
      const Simd* entry = entry_at<entry_width>(input, columns[j]) + first;
#pragma GCC unroll 8
      for (int i = 0; i < n_rows; ++i)
#pragma GCC unroll 9
        for (int c = 0; c < width; ++c)
          sums[i][c] += values[j * n_rows + i] * entry[c];
    }
#pragma GCC unroll 8
    for (int i = 0; i < n_rows; ++i)
#pragma GCC unroll 9
      for (int c = 0; c < width; ++c)
        entry_at<entry_width>(output, rows[i])[first + c] = sums[i][c];
  }
}

/// Roughly the cycles that a group takes.
std::size_t cost(std::size_t n_rows, std::size_t n_columns) {
  return 5 + n_rows * n_columns;
}

}  // namespace

Table::Table(const Matrix& matrix) : n_rows_(matrix.n_rows()) {
  std::vector<std::vector<int>> patterns(n_rows_);
  for (int i = 0; i < n_rows_; ++i)
    for (int j = 0; j < matrix.n_columns(); ++j)
      if (matrix(i, j) != 0)
        patterns[i].push_back(j);
  std::vector<int> order(n_rows_);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return patterns[a] < patterns[b]; });

  for (auto next = order.begin(); next != order.end();) {
    std::vector<int> rows{*next};
    std::vector<int> columns = patterns[*next];
    for (++next; next != order.end() && rows.size() < max_group_rows; ++next) {
      const std::vector<int>& pattern = patterns[*next];
      std::vector<int> merged;
      std::set_union(columns.begin(), columns.end(), pattern.begin(), pattern.end(),
                     std::back_inserter(merged));
      const bool disjoint = merged.size() == columns.size() + pattern.size() && !merged.empty();
      const bool starts_a_run = next + 1 != order.end() && patterns[next[1]] == pattern;
      if ((disjoint && starts_a_run) ||
          cost(rows.size() + 1, merged.size()) > cost(rows.size(), columns.size()) + cost(1, pattern.size()))
        break;
      rows.push_back(*next);
      columns = std::move(merged);
    }
    groups_.push_back({static_cast<int>(rows.size()), static_cast<int>(columns.size())});
    indices_.insert(indices_.end(), rows.begin(), rows.end());
    indices_.insert(indices_.end(), columns.begin(), columns.end());
    for (const int j : columns)
      for (const int i : rows)
        values_.push_back(matrix(i, j));
  }
  for (int& index : indices_)
    index *= sizeof(Simd);
}

template <int entry_width, bool adds>
[[gnu::flatten]] void Table::multiply(const Simd* input, Simd* output) const {
  const int* indices = indices_.data();
  const double* values = values_.data();
  for (const auto [n_rows, n_columns] : groups_) {
    // clang-format off
    switch (n_rows) {
      case 1: multiply_group<1, entry_width, adds>(n_columns, indices, values, input, output); break;
      case 2: multiply_group<2, entry_width, adds>(n_columns, indices, values, input, output); break;
      case 3: multiply_group<3, entry_width, adds>(n_columns, indices, values, input, output); break;
      case 4: multiply_group<4, entry_width, adds>(n_columns, indices, values, input, output); break;
      case 5: multiply_group<5, entry_width, adds>(n_columns, indices, values, input, output); break;
      case 6: multiply_group<6, entry_width, adds>(n_columns, indices, values, input, output); break;
      case 7: multiply_group<7, entry_width, adds>(n_columns, indices, values, input, output); break;
      default: multiply_group<8, entry_width, adds>(n_columns, indices, values, input, output);
    }
    // clang-format on
    indices += n_rows + n_columns;
    values += static_cast<std::ptrdiff_t>(n_rows) * n_columns;
  }
}

// Scalars, and vectors and tensors in 2D and 3D.
template void Table::multiply<1, false>(const Simd*, Simd*) const;
template void Table::multiply<2, false>(const Simd*, Simd*) const;
template void Table::multiply<3, false>(const Simd*, Simd*) const;
template void Table::multiply<4, false>(const Simd*, Simd*) const;
template void Table::multiply<9, false>(const Simd*, Simd*) const;
template void Table::multiply<1, true>(const Simd*, Simd*) const;
template void Table::multiply<2, true>(const Simd*, Simd*) const;
template void Table::multiply<3, true>(const Simd*, Simd*) const;
template void Table::multiply<4, true>(const Simd*, Simd*) const;
template void Table::multiply<9, true>(const Simd*, Simd*) const;

}  // namespace atwood
