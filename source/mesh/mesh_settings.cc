#include "atwood/mesh/mesh_settings.h"

#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/mesh/box.h"

namespace atwood {

MeshSettings::MeshSettings(const Section& root)
    : section(root.subsection("mesh", "The domain and its cells: a Gmsh file, or else a box.")),
      adaptivity(section) {
  file.path = section.input_path("file", "A Gmsh mesh (.msh), or a script (.geo), which Gmsh runs.");
  file.constants =
      section.named_numbers("file constants",
                            "Numbers for a .geo script, such as `h = 0.1, n = 8`. Like Gmsh's -setnumber, "
                            "they replace the script's DefineConstant values.");
  lower_corner = section.point("lower corner", "0, 0, 0", "The box's corner with the lowest coordinates.");
  upper_corner = section.point("upper corner", "1, 1, 1", "The box's corner with the highest coordinates.");
  subdivisions = section.integers("subdivisions", "8", {1, 1'000'000},
                                  "The box's number of intervals along each axis, or one number for all.");
  shape.dimension = root.dimension();
  shape.is_simplex = section.choice<bool>(
      "cells", "hypercube", {{"simplex", true}, {"hypercube", false}},
      "Triangles or tetrahedra, or quadrilaterals or hexahedra. A file's cells are split into simplices "
      "anyway, unless all are parallelograms or parallelepipeds, or form a smooth, structured mesh.");
  stretching = section.vector_field(
      "stretching", "",
      "Grades the box by moving its uniform grid lines. Each component must rise strictly with its own "
      "coordinate and use no other. The result is rescaled, so that the box keeps its corners.");
  mapping = section.vector_field("mapping", "",
                                 "Bends the box: where each of its points goes, after the `stretching`. A "
                                 "periodic axis whose sides it brings together is joined, as in a ring.");
  file.order = section.optional_integer(
      "order", {1, 8},
      "The degree of the cells' geometry. A .geo script is meshed to it, and 1 reads any file by its "
      "corners. If not set, a file has its own, and a `mapping` is followed as closely as can be.");
  periodic = split(section.text("periodic", "",
                                "A box's periodic axes, such as `x, z`, or a file's pairs of translated "
                                "boundaries, such as `inlet: outlet, low: high`."),
                   ',');
  for (const char* key : {"lower corner", "upper corner", "subdivisions", "stretching", "mapping"})
    if (section.is_set(key))
      box_keys.emplace_back(key);
}

int MeshSettings::subdivisions_along(int axis) const {
  if (subdivisions.size() == 1)
    return subdivisions.front();
  if (static_cast<int>(subdivisions.size()) != shape.dimension)
    section.refuse("subdivisions", concatenate("expected ", shape.dimension,
                                               " numbers, or one for all axes, not ", subdivisions.size()));
  return subdivisions[axis];
}

// Every rank keeps a kilobyte for each tree.
int MeshSettings::uniform_levels() const {
  constexpr std::int64_t most_cells_as_trees = 16'384;
  constexpr std::int64_t enough_trees = 1024;
  const std::int64_t n_cells = n_box_cells().value_or(0);
  if (shape.is_simplex || n_cells <= most_cells_as_trees)
    return 0;
  int bits = 0;
  for (int a = 0; a < shape.dimension; ++a)
    bits |= subdivisions_along(a);
  int levels = 0;
  while ((bits >> levels) % 2 == 0 && n_cells >> (shape.dimension * levels) > enough_trees)
    ++levels;
  return levels;
}

std::optional<std::int64_t> MeshSettings::n_box_trees() const {
  const std::optional<std::int64_t> n_cells = n_box_cells();
  return n_cells ? std::optional(*n_cells >> (shape.dimension * uniform_levels())) : std::nullopt;
}

std::optional<std::int64_t> MeshSettings::n_box_cells() const {
  if (!is_box())
    return {};
  std::int64_t count = cells_per_brick(shape);
  for (int a = 0; a < shape.dimension; ++a)
    count *= subdivisions_along(a);
  return count;
}

}  // namespace atwood
