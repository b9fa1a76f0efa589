#pragma once

#include <algorithm>
#include <array>
#include <limits>

namespace atwood {

/// The lowest and the highest value.
using Interval = std::array<double, 2>;

inline constexpr Interval all_numbers{-std::numeric_limits<double>::infinity(),
                                      std::numeric_limits<double>::infinity()};
inline constexpr Interval no_numbers{all_numbers[1], all_numbers[0]};

/// The smallest interval that holds both.
inline Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a[0], b[0]), std::max(a[1], b[1])};
}

/// What does not count as being outside.
inline double round_off_of(const Interval& bounds) {
  return 1e-13 * std::max(-bounds[0], bounds[1]);
}

}  // namespace atwood
