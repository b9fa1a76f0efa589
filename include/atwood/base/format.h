#pragma once

#include <sstream>
#include <string>

namespace atwood {

/// Streams its arguments into one string.
template <typename... Parts>
std::string concatenate(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

/// The shortest text that reads back to the same number. Whole numbers have no exponent.
std::string exact_text(double value);

}  // namespace atwood
