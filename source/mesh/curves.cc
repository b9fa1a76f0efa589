#include "atwood/mesh/curves.h"

#include <algorithm>
#include <iomanip>
#include <utility>

#include "atwood/base/format.h"

namespace atwood {
namespace {

/// Of the Jacobian in a cell, beside its largest. Less is as good as a fold.
constexpr double least_jacobian = 1e-4;
/// Of a cell's size.
constexpr double largest_harmless_gap = 0.005;

Grid::Corners sorted(Grid::Corners corners, Shape shape) {
  std::fill(corners.begin() + shape.n_vertices(), corners.end(), 0);
  std::sort(corners.begin(), corners.end());
  return corners;
}

/// From a cell's reference coordinates to those for another order of its corners.
AffineMap reordering(Shape shape, const Grid::Corners& corners, const Grid::Corners& others) {
  const auto image = [&](int v) {
    return AffineMap::identity(shape).vertex(
        static_cast<int>(std::find(others.begin(), others.end(), corners[v]) - others.begin()));
  };
  AffineMap map{shape, image(0), {}};
  for (int a = 0; a < shape.dimension; ++a)
    map.axes[a] = image(shape.is_simplex ? a + 1 : 1 << a) - map.origin;
  return map;
}

}  // namespace

Curves::Curves(const Grid& grid) : grid_(grid) {
  for (int b = 0; b < static_cast<int>(grid.bends.size()); ++b)
    bends_[sorted(grid.bends[b].corners, grid.shape)] = b;
}

std::optional<Curves::Whole> Curves::of_base_cell(const Leaf& leaf) {
  if (grid_.mapping) {
    const AffineMap in_box = map_in_space(grid_, leaf);
    std::vector<Point> positions =
        CurvedMap::nodes(grid_.shape, grid_.geometry_degree, CurvedMap::Nodes::chebyshev);
    for (Point& position : positions)
      position = grid_.mapping(in_box(position));
    const CurvedMap curve(grid_.shape, grid_.geometry_degree, positions.data(), CurvedMap::Nodes::chebyshev);
    measure_misfit(curve, in_box);
    return Whole{curve, curve.is_straight(1e-10)};
  }
  const auto found = bends_.find(sorted(grid_.cells[leaf.tree], grid_.shape));
  if (found == bends_.end())
    return {};
  const Grid::Bend& bend = grid_.bends[found->second];
  const CurvedMap curve(grid_.shape, grid_.geometry_degree, &grid_.bend_nodes[bend.first_node]);
  return Whole{curve.on(reordering(grid_.shape, grid_.cells[leaf.tree], bend.corners)), false};
}

void Curves::measure_misfit(const CurvedMap& curve, const AffineMap& in_box) {
  const AffineMap straight = curve.straight();
  for (const Point& xi : CurvedMap::nodes(grid_.shape, grid_.shape.dimension == 2 ? 11 : 4)) {
    const Point wanted = grid_.mapping(in_box(xi));
    const double gap = norm(straight.to_reference(wanted) - straight.to_reference(curve(xi)));
    if (gap > largest_gap_.first)
      largest_gap_ = {gap, wanted};
  }
}

void Curves::bend(MeshCell& cell, const AffineMap& in_tree) {
  const Leaf base = cell.leaf.ancestor(grid_.uniform_levels);
  auto entry = known_.find(base);
  if (entry == known_.end())
    entry = known_.emplace(base, of_base_cell(base)).first;
  if (!entry->second)
    return;
  const double scale = 1 << base.level;
  const AffineMap in_base{grid_.shape,
                          scale * (in_tree.origin - map_in_tree(grid_, base).origin),
                          {scale * in_tree.axes[0], scale * in_tree.axes[1], scale * in_tree.axes[2]}};
  const CurvedMap curve = entry->second->curve.on(in_base);
  const AffineMap unbent = std::exchange(cell.map, curve.straight());
  orientations_[determinant(unbent) * determinant(cell.map) > 0 ? 0 : 1] = cell.map.center();
  if (!entry->second->is_straight)
    cell.curve = std::make_shared<CurvedMap>(curve);
}

void Curves::check(const std::vector<MeshCell>& cells, const Communicator& communicator) {
  const int dimension = grid_.shape.dimension;
  const bool has_both =
      communicator.any(orientations_[0].has_value()) && communicator.any(orientations_[1].has_value());
  const std::vector<Point> points = CurvedMap::nodes(grid_.shape, dimension == 2 ? 8 : 4);
  communicator.collectively([&] {
    for (const MeshCell& cell : cells) {
      if (!cell.curve || cell.level > 0)
        continue;
      std::vector<double> jacobians;
      for (const Point& xi : points)
        jacobians.push_back(determinant(cell.tangent(xi)) / determinant(cell.map));
      const auto [least, largest] = std::minmax_element(jacobians.begin(), jacobians.end());
      if (*least > least_jacobian * *largest)
        continue;
      const std::string place = to_string(cell.position_of(points[least - jacobians.begin()]), dimension);
      grid_.refuse_shape(
          grid_.mapping
              ? "it folds or pinches the box at " + place
              : "the curved cell at " + place +
                    " is tangled. Refine the mesh there, or have Gmsh mend it with \"Mesh.HighOrderOptimize "
                    "= 2;\". `mesh/order = 1` reads the cells by their corners");
    }
    if (grid_.mapping && has_both && orientations_[1])
      grid_.refuse_shape(concatenate("it folds the box: the part around ",
                                     to_string(*orientations_[1], dimension),
                                     " is turned over, and another is not"));
  });

  if (const double gap = communicator.max(largest_gap_.first); gap > largest_harmless_gap)
    misfit_ = concatenate("The cells miss the `mapping` by ", std::setprecision(2), 100 * gap,
                          "% of their size at ",
                          communicator.broadcast(to_string(largest_gap_.second, dimension),
                                                 communicator.rank_of_max(largest_gap_.first)),
                          ", and adaptive levels do not mend that. Use more `subdivisions` there, and put "
                          "any kink on a grid line.");
}

}  // namespace atwood
