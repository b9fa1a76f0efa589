#include "atwood/mesh/corner_order.h"
#include "atwood/mesh/structured.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace atwood {
namespace {

/// The smallest slope along `direction` between two corners of a cell.
template <typename Corner>
double distance_from_tie(Shape shape, const Corner& corner, const Point& direction) {
  double smallest = 1;
  for (int i = 0; i < shape.n_vertices(); ++i)
    for (int j = 0; j < i; ++j) {
      const Point step = corner(i) - corner(j);
      smallest = std::min(smallest, std::abs(dot(step, direction)) / norm(step));
    }
  return smallest;
}

/// Periodic partners, and the opposite edges of a hypercube, are alike only up to the grid's tolerance, which
/// must not decide their order.
Point direction_without_ties(const std::function<double(const Point&)>& least_distance) {
  constexpr int n_attempts = 8;
  constexpr double safe_distance = 10 * Grid::tolerance;
  std::pair<double, int> best{0, 0};
  for (int attempt = 0; attempt < n_attempts && best.first < safe_distance; ++attempt)
    best = std::max(best, {least_distance(generic_direction(attempt)), attempt});
  return generic_direction(best.second);
}

template <typename IsLower>
Grid::Corners ordered_hypercube(const Grid::Corners& corners, Shape shape, IsLower is_lower) {
  const auto lowest =
      std::min_element(corners.begin(), corners.begin() + shape.n_vertices(), is_lower) - corners.begin();

  // A step along axis a flips bit a of a corner's number.
  std::array<int, 3> steps{1, 2, 4};
  std::partial_sort(steps.begin(), steps.begin() + shape.dimension, steps.begin() + shape.dimension,
                    [&](int a, int b) { return is_lower(corners[lowest ^ a], corners[lowest ^ b]); });

  Grid::Corners ordered{};
  for (int corner = 0; corner < shape.n_vertices(); ++corner) {
    auto original = lowest;
    for (int a = 0; a < shape.dimension; ++a)
      original ^= (corner >> a) % 2 * steps[a];
    ordered[corner] = corners[original];
  }
  return ordered;
}

}  // namespace

Point generic_direction(int attempt) {
  const Point direction(1, std::exp(0.5 + attempt / 7.), std::exp(1 + attempt / 11.));
  return 1 / norm(direction) * direction;
}

Point ordering_direction(const std::vector<AffineMap>& cells, const Communicator& communicator) {
  return direction_without_ties([&](const Point& trial) {
    double least = 1;
    for (const AffineMap& cell : cells)
      least = std::min(least, distance_from_tie(
                                  cell.shape, [&](int i) { return cell.vertex(i); }, trial));
    return communicator.min(least);
  });
}

void order_corners(Grid& grid) {
  if (grid.is_structured) {
    if (!order_along_rows(grid))
      grid.refuse_shape(
          "a row of cells meets itself twisted across the periodic boundaries; set `mesh/cells = simplex`");
    return;
  }
  const Point direction = direction_without_ties([&](const Point& trial) {
    double least = 1;
    for (const Grid::Corners& corners : grid.cells)
      least = std::min(least, distance_from_tie(
                                  grid.shape, [&](int i) { return grid.vertices[corners[i]]; }, trial));
    return least;
  });
  std::vector<double> heights;
  for (const Point& vertex : grid.vertices)
    heights.push_back(dot(vertex - grid.vertices.front(), direction));
  const auto is_lower = [&](int a, int b) { return std::pair(heights[a], a) < std::pair(heights[b], b); };

  for (Grid::Corners& corners : grid.cells) {
    const auto end = corners.begin() + grid.shape.n_vertices();
    if (grid.shape.is_simplex)
      std::partial_sort(corners.begin(), end, end, is_lower);
    else
      corners = ordered_hypercube(corners, grid.shape, is_lower);
  }
}

}  // namespace atwood
