#pragma once

#include <string>
#include <vector>

namespace atwood {

/// A JSON value that remembers its line.
struct Json {
  enum class Kind { scalar, array, object };
  Kind kind = Kind::scalar;
  int line = 0;
  std::string name;  ///< If it is a member of an object.
  std::string text;  ///< Of a scalar, on one line. Empty for null.
  std::vector<Json> items;

  /// Takes decoded text. `file` is its name in messages.
  static Json parse(const std::string& text, const std::string& file);
};

}  // namespace atwood
