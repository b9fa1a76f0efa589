#include "atwood/mesh/leaf.h"

#include <algorithm>

namespace atwood {
namespace {

/// The axis of space along which an edge of a box runs.
int direction_of(const Point& edge) {
  return static_cast<int>(std::max_element(edge.begin(), edge.end()) - edge.begin());
}

/// A point of a box's tree, counted in the box's lines along each axis of space.
Point in_lines(const Grid& grid, int tree, const Point& xi) {
  const AffineMap map = grid.map(tree);
  Point result;
  for (int a = 0; a < grid.shape.dimension; ++a) {
    const int n_trees = static_cast<int>(grid.lines[a].size() - 1) >> grid.uniform_levels;
    result[a] += tree % n_trees;
    tree /= n_trees;
    result[direction_of(map.axes[a])] += xi[a];
  }
  return (1 << grid.uniform_levels) * result;
}

double interpolate(const std::vector<double>& lines, double count) {
  const auto whole = static_cast<std::size_t>(count);
  const double rest = count - static_cast<double>(whole);
  return rest == 0 ? lines[whole] : lines[whole] + rest * (lines[whole + 1] - lines[whole]);
}

}  // namespace

AffineMap map_in_tree(const Grid& grid, const Leaf& leaf) {
  // deal.II has the first two axes of a reversed cell exchanged; see oriented_corners.
  const bool is_reversed = leaf.level > 0 && determinant(grid.map(leaf.tree)) < 0;
  AffineMap map = AffineMap::identity(grid.shape);
  for (int level = 1; level <= leaf.level; ++level) {
    const int number = leaf.child_number(level);
    map = map.child(is_reversed ? (number & 4) | (number & 1) << 1 | (number & 2) >> 1 : number);
  }
  return map;
}

AffineMap map_in_space(const Grid& grid, const Leaf& leaf) {
  AffineMap map = grid.map(leaf.tree);
  if (leaf.level == 0)
    return map;
  const AffineMap part = map_in_tree(grid, leaf);
  if (grid.uniform_levels == 0) {
    map.origin = map(part.origin);
    for (Point& axis : map.axes)
      axis = part.axes[0][0] * axis;
    return map;
  }
  const Point lower = in_lines(grid, leaf.tree, part.origin);
  const Point upper = in_lines(grid, leaf.tree, part({1, 1, 1}));
  for (int a = 0; a < grid.shape.dimension; ++a) {
    const int along = direction_of(map.axes[a]);
    map.origin[along] = interpolate(grid.lines[along], lower[along]);
    map.axes[a][along] = interpolate(grid.lines[along], upper[along]) - map.origin[along];
  }
  return map;
}

std::int64_t index_in_box(const Grid& grid, const Leaf& leaf) {
  const Point counts = in_lines(grid, leaf.tree, map_in_tree(grid, leaf).origin);
  std::int64_t index = 0;
  for (int a = grid.shape.dimension - 1; a >= 0; --a)
    index =
        index * static_cast<std::int64_t>(grid.lines[a].size() - 1) + static_cast<std::int64_t>(counts[a]);
  return index;
}

}  // namespace atwood
