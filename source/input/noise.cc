// Each point of a lattice has a random value, and a polynomial with three continuous derivatives blends them.

#include "atwood/input/noise.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace atwood {
namespace {

/// Takes a number into a hash, with the multipliers of Steele, Lea and Flood's SplitMix.
std::uint64_t hashed(std::uint64_t hash, double number) {
  number += 0.;  // Makes -0 into 0.
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  hash = (hash ^ bits) + 0x9E3779B97F4A7C15;
  hash = (hash ^ (hash >> 30)) * 0xBF58476D1CE4E5B9;
  hash = (hash ^ (hash >> 27)) * 0x94D049BB133111EB;
  return hash ^ (hash >> 31);
}

/// From 0 to 1.
double to_fraction(std::uint64_t hash) {
  return static_cast<double>(hash >> 11) * 0x1p-53;
}

double smooth_step(double s) {
  return s * s * s * s * (35 - s * (84 - s * (70 - s * 20)));
}

double blend(const std::array<double, 3>& position, std::size_t axis, std::uint64_t hash) {
  if (axis == position.size())
    return 2 * to_fraction(hash) - 1;
  const double below = std::floor(position[axis]);
  const double low = blend(position, axis + 1, hashed(hash, below));
  const double high = blend(position, axis + 1, hashed(hash, below + 1));
  return low + smooth_step(position[axis] - below) * (high - low);
}

}  // namespace

double noise(double x, double y, double z, double seed) {
  // The lattice is shifted along x and y, so that no place is special. A plane z = 0 keeps the whole range.
  const std::uint64_t hash = hashed(0, seed);
  return blend({x + to_fraction(hashed(hash, 0.25)), y + to_fraction(hashed(hash, 0.5)), z}, 0, hash);
}

}  // namespace atwood
