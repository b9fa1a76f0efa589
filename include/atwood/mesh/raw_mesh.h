#pragma once

#include <map>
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
  /// Above 1, each cell has the nodes of Gmsh's complete element of this order, with its corners first.
  int order = 1;
  std::vector<std::vector<Point>> nodes;
  std::map<int, std::vector<Point>> reference_nodes;  ///< By the number of corners.
  std::vector<std::string> warnings;                  ///< Gmsh's, about a script.

  /// Those of a simplex or a hypercube, in a Grid's order.
  Grid::Corners corners(int cell) const;

  /// As bytes for another process.
  std::string pack() const;
  static RawMesh unpack(const std::string& bytes);
};

}  // namespace atwood
