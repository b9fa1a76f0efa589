#pragma once

#include <algorithm>
#include <array>

namespace atwood {

/// The lowest and the highest value.
using Interval = std::array<double, 2>;

/// What does not count as being outside.
inline double round_off_of(const Interval& bounds) {
  return 1e-13 * std::max(-bounds[0], bounds[1]);
}

}  // namespace atwood
