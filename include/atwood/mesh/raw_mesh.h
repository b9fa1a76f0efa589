#pragma once

#include <string>
#include <vector>

#include "atwood/mesh/grid.h"

namespace atwood {

/// A mesh as Gmsh has it, with cells of any shapes.
struct RawMesh {
  /// A cell or a face, by its corners in Gmsh's order. Their number tells the shape.
  using Element = std::vector<int>;
  struct Group {
    Grid::Boundary boundary;
    std::vector<Element> faces;
  };

  int dimension = 2;
  /// In rising order along a generic direction, so that a translation keeps their order.
  std::vector<Point> vertices;
  std::vector<Element> cells;
  /// The physical groups of faces, by rising number.
  std::vector<Group> groups;
  bool is_high_order = false;
  std::vector<std::string> warnings;  ///< Gmsh's, about a script.

  /// As bytes for another process.
  std::string pack() const;
  static RawMesh unpack(const std::string& bytes);
};

}  // namespace atwood
