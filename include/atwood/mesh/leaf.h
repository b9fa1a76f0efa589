#pragma once

#include <cstdint>
#include <tuple>

#include "atwood/mesh/grid.h"

namespace atwood {

/// A cell as a part of one of the grid's, which is its tree. Leaves are ordered by tree, and within a tree
/// along p4est's curve; a cell comes just before its descendants.
struct Leaf {
  static constexpr int max_level = 18;

  Leaf child(int number) const { return {tree, level + 1, path | std::int64_t{number} << shift(level + 1)}; }
  Leaf ancestor(int of_level) const { return {tree, of_level, path >> shift(of_level) << shift(of_level)}; }
  /// Which child, as deal.II counts them, its ancestor of this level is.
  int child_number(int of_level) const { return static_cast<int>(path >> shift(of_level) & 7); }
  /// Whether the other is this or one of its descendants.
  bool contains(const Leaf& other) const { return other.level >= level && other.ancestor(level) == *this; }

  bool operator<(const Leaf& other) const {
    return std::tie(tree, path, level) < std::tie(other.tree, other.path, other.level);
  }
  bool operator==(const Leaf& other) const {
    return tree == other.tree && level == other.level && path == other.path;
  }
  static int shift(int of_level) { return 3 * (max_level - of_level); }

  int tree = 0;
  int level = 0;
  std::int64_t path = 0;  ///< Three bits for each level; the first has the highest.
};

/// Where a leaf lies in the reference cell of its tree. All its numbers are exact.
AffineMap map_in_tree(const Grid& grid, const Leaf& leaf);
/// Where it lies in space, with its tree's order of axes.
AffineMap map_in_space(const Grid& grid, const Leaf& leaf);
/// For a box with uniform levels: the number, with x running fastest, of a cell of the last of them.
std::int64_t index_in_box(const Grid& grid, const Leaf& leaf);

}  // namespace atwood
