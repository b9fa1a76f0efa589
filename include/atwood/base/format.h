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

}  // namespace atwood
