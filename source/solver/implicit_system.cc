#include "atwood/solver/implicit_system.h"

#include <algorithm>
#include <cmath>

namespace atwood {

double moving_part(double size, double amplitude) {
  constexpr double margin = 7;
  constexpr double whole_share = 0.03;  // With this amplitude, as a moving front has, the whole field counts.
  constexpr double least_share = 1e-6;
  // The former, if the latter is not a number.
  return std::min(size,
                  margin * amplitude + std::pow(amplitude / whole_share, 2) / size + least_share * size);
}

}  // namespace atwood
