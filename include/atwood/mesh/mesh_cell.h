#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "atwood/base/curved_map.h"
#include "atwood/mesh/leaf.h"

namespace atwood {

/// Which child, as AffineMap counts them, the cell at a position is, or its ancestor so many levels up.
inline int child_index(const std::array<int, 3>& position, int levels_up = 0) {
  return (position[0] >> levels_up & 1) | (position[1] >> levels_up & 1) << 1 |
         (position[2] >> levels_up & 1) << 2;
}

/// A cell of a Mesh. Each of its sides is one face, unless the cells beyond are finer: then it is split into
/// theirs.
///
/// The faces stand in slots. The first slots are the sides, of which a split one has its first part there.
/// The other parts follow, side by side.
struct MeshCell {
  struct SidePoint {
    Point position, normal;
    double stretch;  ///< Of the area, beside the straight cell's.
  };
  struct Slot {
    static constexpr int whole = -1;
    int side;
    int part;  ///< As in AffineMap::child, or `whole`.
  };

  int n_faces() const { return map.shape.n_faces() + static_cast<int>(further_faces.size()); }
  int face(int slot) const {
    return slot < map.shape.n_faces() ? faces[slot] : further_faces[slot - map.shape.n_faces()];
  }
  int& face(int slot) {
    return slot < map.shape.n_faces() ? faces[slot] : further_faces[slot - map.shape.n_faces()];
  }
  bool is_split(int side) const { return (split_sides >> side & 1) != 0; }

  Slot slot(int index) const {
    if (index < map.shape.n_faces())
      return {index, is_split(index) ? 0 : Slot::whole};
    const int n_further = map.shape.face().n_vertices() - 1;
    Slot result{0, index - map.shape.n_faces() + 1};
    for (; !is_split(result.side) || result.part > n_further; ++result.side)
      result.part -= is_split(result.side) ? n_further : 0;
    return result;
  }
  /// The face in a slot, for this or any other map of the cell.
  AffineMap face_map(int index, const AffineMap& of_cell) const {
    const auto [side, part] = slot(index);
    return part == Slot::whole ? of_cell.face(side) : of_cell.face(side).child(part);
  }
  AffineMap face_map(int index) const { return face_map(index, map); }

  Point position_of(const Point& xi) const { return curve ? (*curve)(xi) : map(xi); }
  AffineMap tangent(const Point& xi) const { return curve ? curve->tangent(xi) : map; }
  Point to_reference(const Point& x) const { return curve ? curve->to_reference(x) : map.to_reference(x); }
  /// For a curved cell, with a margin.
  Bounds bounds() const { return curve ? bounds_of(map.shape, *curve).widened(0.1) : bounds_of(map); }
  /// At a point of the reference face.
  SidePoint on_side(int side, const Point& xi) const {
    const Point in_cell = AffineMap::identity(map.shape).face(side)(xi);
    const AffineMap local = tangent(in_cell);
    return {local(in_cell), local.outward_normal(side),
            local.face(side).measure() / map.face(side).measure()};
  }

  AffineMap map;  ///< Of a curved cell, the straight one that stands for it.
  std::array<int, max_faces_per_cell> faces;
  std::int64_t global_index;  ///< From 0, the same for any number of ranks.
  Grid::Corners vertices;     ///< The same on all ranks; of periodic images, one stands for all.

  Leaf leaf = {};
  int level = 0;                     ///< Beyond the grid's uniform ones.
  std::array<int, 3> position = {};  ///< In its tree, counted in its own size along its own axes.
  int split_sides = 0;               ///< A bit for each.
  std::vector<int> further_faces = {};
  std::shared_ptr<const CurvedMap> curve = nullptr;  ///< Null for a straight cell.
};

}  // namespace atwood
