#pragma once

#include <string>

namespace atwood {

/// The contents of a .msh file, checked for the faults that Gmsh would overlook or crash on.
struct MshText {
  /// Throws an InputError.
  explicit MshText(const std::string& contents);

  /// It begins with its format, as Gmsh runs as a script whatever does not.
  std::string text;
  bool is_format_2 = false;
};

}  // namespace atwood
