#pragma once

#include <string>
#include <vector>

namespace atwood {

/// The ways in which the input may name the boundaries of a mesh.
struct BoundaryNames {
  const std::vector<std::string>& names;
  const std::vector<int>& numbers;  ///< Those of Gmsh's groups; negative or missing where there is none.

  /// Those that have this name, whatever its case and spaces, or this number.
  std::vector<int> matches(const std::string& wanted) const;
  /// The one match, or else an InputError, which may suggest one of the `other_words` that the user can give.
  int find(const std::string& wanted, std::vector<std::string> other_words = {}) const;
  /// To end a message.
  std::string listing() const;

 private:
  std::string number(std::size_t index) const;
};

}  // namespace atwood
