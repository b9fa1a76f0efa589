#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/input/section.h"
#include "atwood/mesh/adaptivity_settings.h"
#include "atwood/mesh/gmsh_file.h"
#include "atwood/mesh/grid.h"

namespace atwood {

/// The subsection `mesh`, as it was read. make_grid checks the keys against each other.
struct MeshSettings {
  explicit MeshSettings(const Section& root);

  bool is_box() const { return file.path.empty(); }
  /// Refuses a list of subdivisions that does not fit the dimension.
  int subdivisions_along(int axis) const;
  /// Nothing for a file.
  std::optional<std::int64_t> n_box_cells() const;
  /// Of a box; see Grid.
  int uniform_levels() const;
  std::optional<std::int64_t> n_box_trees() const;

  Section section;
  /// A file may still give simplices where this asks for hypercubes.
  Shape shape;
  GmshFile file;
  Point lower_corner;
  Point upper_corner;
  std::vector<int> subdivisions;
  Expression stretching;
  Expression mapping;  ///< Zero for none.
  std::vector<std::string> periodic;
  /// Those of the box's keys that the user has set.
  std::vector<std::string> box_keys;
  AdaptivitySettings adaptivity;
};

/// Collective; throws an InputError.
Grid make_grid(const MeshSettings& settings, const Communicator& communicator);

}  // namespace atwood
