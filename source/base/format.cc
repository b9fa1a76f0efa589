#include "atwood/base/format.h"

#include <array>
#include <charconv>
#include <cmath>

namespace atwood {

std::string exact_text(double value) {
  if (std::isnan(value))
    return "nan";
  if (std::abs(value) < 1e15 && value == std::round(value))
    return std::to_string(std::llround(value));
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace atwood
