#include "atwood/mesh/sweep_order.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace atwood {
namespace {

/// For each axis 1 or -1.
Point towards_shared_faces(const Grid& grid, const std::vector<Partition::Cell>& cells, int rank) {
  Point sum;
  for (const Partition::Cell& cell : cells)
    for (int f = 0; f < grid.shape.n_faces(); ++f)
      if (const int neighbor = cell.sides[f].neighbor_rank; neighbor != Grid::none && neighbor != rank)
        sum = sum + grid.map(cell.index).outward_normal(f);
  for (double& component : sum)
    component = component < -0.5 ? -1 : 1;
  return sum;
}

}  // namespace

std::vector<int> sweep_order(const Grid& grid, const std::vector<Partition::Cell>& cells, int rank) {
  const Point direction = towards_shared_faces(grid, cells, rank);
  const Bounds bounds = grid.bounds();
  const double resolution = Grid::tolerance * norm(bounds.extent());
  std::vector<std::array<double, 3>> keys(cells.size());
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const Point center = grid.box_center(cells[c].index) - bounds.lower;
    for (int a = 0; a < 3; ++a)
      keys[c][2 - a] = direction[a] * std::round(center[a] / resolution);
  }
  std::vector<int> order(cells.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
  return order;
}

}  // namespace atwood
