#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace atwood {

/// A mesh, or a script that makes one.
struct GmshFile {
  std::filesystem::path path;
  /// What `gmsh -setnumber` would give a script.
  std::map<std::string, double> constants = {};
  /// Of the cells' geometry. If not set, the file's own.
  std::optional<int> order = {};

  bool is_script() const { return path.extension() == ".geo"; }
};

}  // namespace atwood
