#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "atwood/base/affine_map.h"
#include "atwood/base/error.h"
#include "atwood/mesh/bounds.h"

namespace atwood {

/// A whole mesh of cells of one shape, the same on every rank. Hypercubes are the trees of a Forest.
struct Grid {
  static constexpr int none = -1;
  /// Faces are numbered with an int.
  static constexpr std::int64_t max_cells = std::numeric_limits<int>::max() / max_faces_per_cell;
  /// Points closer than this fraction of a cell's size count as equal. Gmsh places the nodes of a graded
  /// curve by numerical integration, far less exactly than the machine could.
  static constexpr double tolerance = 1e-7;

  /// A cell's vertices, in the order of AffineMap::vertex. It may have either orientation.
  using Corners = std::array<int, 8>;
  /// A face's vertices, in falling order and filled up with `none`: the same from both sides.
  using Face = std::array<int, 4>;
  static constexpr Face no_face{none, none, none, none};

  struct Boundary {
    std::string name;
    int number = none;  ///< That of Gmsh's physical group.
  };
  struct BoundaryFace {
    Face face;
    int boundary;  ///< An index into `boundaries`.
  };

  /// A cell that is not affine.
  struct Bend {
    Corners corners;         ///< In the order for which its nodes hold.
    std::size_t first_node;  ///< In `bend_nodes`, which has them as CurvedMap does.
  };

  Shape shape;
  std::vector<Point> vertices;
  std::vector<Corners> cells;
  std::vector<Boundary> boundaries;
  /// Each face with only one cell is in either of these two.
  std::vector<BoundaryFace> boundary_faces;
  std::vector<std::array<Face, 2>> periodic_faces;
  /// What the user should know about how the mesh was understood.
  std::vector<std::string> notices;
  /// Whether vertices were moved by their round-off, to make the cells affine.
  bool was_straightened = false;
  bool is_from_file = false;
  /// How often every cell is halved before the run, so that a large box needs few. Its cuts are then at
  /// `lines`.
  int uniform_levels = 0;
  std::array<std::vector<double>, 3> lines;
  /// How often a run may halve a cell beyond that.
  int adaptive_levels = 0;

  /// The cells of a file bend through their nodes, and those of a box by a mapping.
  std::vector<Bend> bends;
  std::vector<Point> bend_nodes;
  std::function<Point(const Point&)> mapping;
  int geometry_degree = 1;
  /// Whether they are hypercubes whose corners are not those of affine ones.
  bool is_structured = false;
  /// Throws an InputError that names the key to which the cells owe their shape.
  std::function<void(const std::string&)> refuse_shape = [](const std::string& cause) {
    throw InputError(cause);
  };

  bool is_curved() const { return mapping || !bends.empty(); }

  int n_cells() const { return static_cast<int>(cells.size()); }
  /// After the uniform levels.
  std::int64_t n_base_cells() const { return std::int64_t{n_cells()} << (shape.dimension * uniform_levels); }
  AffineMap map(const Corners& corners) const;
  AffineMap map(int cell) const { return map(cells[cell]); }
  Face face(int cell, int index) const;
  Point center(const Face& face) const;
  /// For each vertex of a face, that of a translated copy.
  Face partners(const Face& face, const Face& image) const;
  /// That of the cell's bounding box. Unlike the centroid, it is the same for all simplices of a box's brick.
  Point box_center(int cell) const;
  /// Of the cells; a file may have vertices that none uses.
  Bounds bounds() const;

  /// Drops the boundaries without faces.
  void remove_empty_boundaries();
};

/// Negative if the map of a cell reverses the orientation.
double determinant(const AffineMap& map);

/// The face with these vertices, in any order.
Grid::Face sorted_face(Grid::Face vertices);

}  // namespace atwood
