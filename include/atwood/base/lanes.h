#pragma once

#include <array>
#include <utility>

#include "atwood/base/simd.h"

namespace atwood {

namespace detail {

using Register [[gnu::vector_size(sizeof(Simd)), gnu::aligned(sizeof(double)), gnu::may_alias]] = double;

/// Exchanges the off-diagonal squares of the given width between two rows.
template <std::size_t width, std::size_t... lane>
[[gnu::always_inline]] inline void butterfly(Register& a, Register& b,
                                             std::index_sequence<lane...> /*lanes*/) {
  const Register first =
      __builtin_shufflevector(a, b, ((lane & width) == 0 ? lane : lane - width + lanes)...);
  b = __builtin_shufflevector(a, b, ((lane & width) == 0 ? lane + width : lane + lanes)...);
  a = first;
}

/// Transposes the square whose rows are at `source(row)`, and hands each new row to `use`.
template <typename Source, typename Use>
[[gnu::always_inline]] inline void transpose_square(const Source& source, const Use& use) {
  Register rows[lanes];  // NOLINT(modernize-avoid-c-arrays): a template argument would lose the attributes.
  const auto exchange = [&](auto width) {
    if constexpr (width < lanes) {
#pragma GCC unroll 8
      for (std::size_t row = 0; row < lanes; ++row)
        if ((row & width) == 0)
          butterfly<width>(rows[row], rows[row + width], std::make_index_sequence<lanes>());
    }
  };
#pragma GCC unroll 8
  for (int row = 0; row < lanes; ++row)
    rows[row] = *reinterpret_cast<const Register*>(source(row));
  exchange(std::integral_constant<std::size_t, 1>());
  exchange(std::integral_constant<std::size_t, 2>());
  exchange(std::integral_constant<std::size_t, 4>());
#pragma GCC unroll 8
  for (int row = 0; row < lanes; ++row)
    use(row, rows[row]);
}

}  // namespace detail

/// target[i], in lane l, becomes blocks[l][i].
inline void blocks_to_lanes(const std::array<const double*, lanes>& blocks, int size, Simd* target) {
  if (size < lanes) {
    for (int i = 0; i < size; ++i)
      target[i] = Simd([&](auto lane) { return blocks[lane][i]; });
    return;
  }
  for (int next = 0; next < size; next += lanes) {
    const int first = std::min(next, size - lanes);
    detail::transpose_square([&](int lane) { return blocks[lane] + first; },
                             [&](int i, const detail::Register& row) {
                               *reinterpret_cast<detail::Register*>(target + first + i) = row;
                             });
  }
}

/// Adds lane l of source[i] to blocks[l][i], for the first `n_lanes`. Blocks may coincide.
template <typename Number>
void add_lanes_to_blocks(const Simd* source, int size, const std::array<Number*, lanes>& blocks,
                         int n_lanes) {
  int first = 0;
  for (; first + lanes <= size; first += lanes)
    detail::transpose_square([&](int i) { return source + first + i; },
                             [&](int lane, const detail::Register& row) {
                               if (lane < n_lanes)
                                 store(
                                     load(blocks[lane] + first) + load(reinterpret_cast<const double*>(&row)),
                                     blocks[lane] + first);
                             });
  for (int lane = 0; lane < n_lanes; ++lane)
    for (int i = first; i < size; ++i)
      blocks[lane][i] += lanes_of(source[i])[lane];
}

}  // namespace atwood
