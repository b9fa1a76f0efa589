#pragma once

#include <array>

#include "atwood/base/simd.h"

namespace atwood {

/// target[i], in lane l, becomes blocks[l][i].
inline void blocks_to_lanes(const std::array<const double*, lanes>& blocks, int size, Simd* target) {
  for (int i = 0; i < size; ++i)
    target[i] = Simd([&](auto lane) { return blocks[lane][i]; });
}

/// Adds lane l of source[i] to blocks[l][i], for the first `n_lanes`. Blocks may coincide.
inline void add_lanes_to_blocks(const Simd* source, int size, const std::array<double*, lanes>& blocks,
                                int n_lanes) {
  for (int lane = 0; lane < n_lanes; ++lane)
    for (int i = 0; i < size; ++i)
      blocks[lane][i] += lanes_of(source[i])[lane];
}

}  // namespace atwood
