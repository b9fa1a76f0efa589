#pragma once

#include "atwood/base/simd.h"

#include <cstddef>
#include <stdexcept>
#include <vector>

namespace atwood::terms {
/// Room for a term's own arrays. It is passed by value, so what a function takes is free again when it
/// returns, and the same few cache lines serve one term after another.
class Scratch {
 public:
  explicit Scratch(std::vector<Simd>& room) : next_(room.data()), end_(room.data() + room.size()) {}

  /// An entry is a Simd or a Tuple of them. Their values are undefined.
  template <typename Entry>
  Entry* take(std::ptrdiff_t count) {
    Simd* first = next_;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): an entry may be a single Simd.
    const std::ptrdiff_t size = count * static_cast<std::ptrdiff_t>(sizeof(Entry) / sizeof(Simd));
    if (size > end_ - first)
      run_out();
    next_ += size;
    return reinterpret_cast<Entry*>(first);
  }

 private:
  [[noreturn, gnu::noinline, gnu::cold]] static void run_out() {
    throw std::length_error("the terms of the weak form need more scratch room");
  }

  Simd* next_;
  Simd* end_;
};
}  // namespace atwood::terms
