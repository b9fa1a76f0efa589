#pragma once

#include <array>
#include <map>
#include <tuple>
#include <vector>

#include "atwood/mesh/grid.h"

namespace atwood {

/// A name for a point of a forest that is the same from every cell that touches it, on every rank, and across
/// periodic boundaries. A face goes by its centre.
struct Place {
  bool operator<(const Place& other) const {
    return std::tie(within, position) < std::tie(other.within, other.position);
  }
  bool operator==(const Place& other) const { return within == other.within && position == other.position; }
  bool is_grid_vertex() const { return within[1] == Grid::none; }

  /// The vertices of the smallest vertex, edge or face of the grid that holds it. Within a tree, its first
  /// vertex and its number.
  Grid::Face within;
  std::array<int, 3> position;  ///< Along the axes of that.
};

/// Gives the Places of a grid that has been through order_corners.
class Places {
 public:
  explicit Places(const Grid& grid);

  /// Of a vertex, an edge's centre or a face's centre of a leaf, given in the reference cell of its tree.
  Place at(int tree, const Point& xi) const;
  /// Of a side of the leaf with this map in its tree.
  Place of_side(int tree, const AffineMap& in_tree, int side) const;
  int vertex(int index) const { return representative({index, Grid::none, Grid::none, Grid::none})[0]; }

  /// An index into the grid's boundaries, or Grid::none.
  int boundary(const Place& place) const;
  bool is_periodic(const Place& place) const { return images_.count(place.within) > 0; }

 private:
  Grid::Face representative(Grid::Face vertices) const;
  void join(const Grid::Face& face, const Grid::Face& image);

  const Grid& grid_;
  /// For each vertex, edge and face on a periodic boundary, a lower image of it or else itself.
  std::map<Grid::Face, Grid::Face> images_;
  std::map<Grid::Face, int> boundaries_;
};

}  // namespace atwood
