#pragma once

#include <array>

// GCC 12 warns of the values that its own AVX-512 intrinsics leave undefined on purpose.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <experimental/simd>
#pragma GCC diagnostic pop

namespace atwood {

/// One number for each cell of a batch. The benchmarks build the kernels with other types too.
#ifdef ATWOOD_SIMD_TYPE
using Simd = ATWOOD_SIMD_TYPE;
#else
using Simd = std::experimental::native_simd<double>;
#endif

constexpr int lanes = Simd::size();

/// From doubles or floats, at any alignment.
template <typename Number>
[[gnu::always_inline]] inline Simd load(const Number* source) {
  return {source, std::experimental::element_aligned};
}

template <typename Number>
[[gnu::always_inline]] inline void store(const Simd& value, Number* target) {
  value.copy_to(target, std::experimental::element_aligned);
}

/// Asks the memory early for what a pass over an array will soon read, in steps of `count` entries. The
/// processor's own guesses leave a third of its bandwidth unused.
template <int count, typename Number>
[[gnu::always_inline]] inline void prefetch_ahead(const Number* position) {
  constexpr int distance = 3072;
  constexpr int cache_line = 64;
#pragma GCC unroll 4
  for (int byte = 0; byte < count * static_cast<int>(sizeof(Number)); byte += cache_line)
    __builtin_prefetch(reinterpret_cast<const char*>(position) + distance + byte);
}

/// The lanes as an array: quicker than operator[] where the lane is not a constant.
inline double* lanes_of(Simd& value) {
  return reinterpret_cast<double*>(&value);
}

inline const double* lanes_of(const Simd& value) {
  return reinterpret_cast<const double*>(&value);
}

/// A vector of SIMD numbers, or of such vectors, with the arithmetic of a vector space.
template <typename Entry, int size>
struct Tuple {
  std::array<Entry, size> entries;

  [[gnu::always_inline]] Entry& operator[](int i) { return entries[i]; }
  [[gnu::always_inline]] const Entry& operator[](int i) const { return entries[i]; }

  /// The tuple whose entry i is `entry(i)`.
  template <typename Function>
  [[gnu::always_inline]] static Tuple generate(const Function& entry) {
    Tuple result;
#pragma GCC unroll 4
    for (int i = 0; i < size; ++i)
      result[i] = entry(i);
    return result;
  }

  [[gnu::always_inline]] friend Tuple operator+(const Tuple& a, const Tuple& b) {
    return generate([&](int i) { return a[i] + b[i]; });
  }
  [[gnu::always_inline]] friend Tuple operator-(const Tuple& a, const Tuple& b) {
    return generate([&](int i) { return a[i] - b[i]; });
  }
  [[gnu::always_inline]] friend Tuple operator*(const Simd& factor, const Tuple& a) {
    return generate([&](int i) { return factor * a[i]; });
  }
  [[gnu::always_inline]] Tuple& operator+=(const Tuple& other) {
    return *this = *this + other;
  }
  [[gnu::always_inline]] Tuple& operator-=(const Tuple& other) {
    return *this = *this - other;
  }
};

/// The sum of a[i] b[i]. For a gradient b, whose first index is the derivative's, this is (a . grad) b.
template <typename Entry, int size>
[[gnu::always_inline]] inline Entry dot(const Tuple<Simd, size>& a, const Tuple<Entry, size>& b) {
  Entry sum = a[0] * b[0];
#pragma GCC unroll 4
  for (int i = 1; i < size; ++i)
    sum += a[i] * b[i];
  return sum;
}

/// The tuple of a[i] b.
template <typename Entry, int size>
[[gnu::always_inline]] inline Tuple<Entry, size> outer(const Tuple<Simd, size>& a, const Entry& b) {
  return Tuple<Entry, size>::generate([&](int i) { return a[i] * b; });
}

/// The tuple of dot(matrix[i], b).
template <typename Entry, int size>
[[gnu::always_inline]] inline Tuple<Entry, size> multiply(const Tuple<Tuple<Simd, size>, size>& matrix,
                                                          const Tuple<Entry, size>& b) {
  return Tuple<Entry, size>::generate([&](int i) { return dot(matrix[i], b); });
}

template <int size>
[[gnu::always_inline]] inline auto transpose(const Tuple<Tuple<Simd, size>, size>& matrix) {
  using Row = Tuple<Simd, size>;
  return Tuple<Row, size>::generate(
      [&](int i) { return Row::generate([&](int j) { return matrix[j][i]; }); });
}

}  // namespace atwood
