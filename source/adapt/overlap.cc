#include "atwood/adapt/overlap.h"

#include <algorithm>

namespace atwood {
namespace {

using Corners = std::array<Point, 4>;

/// Corners this close to a cutting plane, in reference coordinates, lie on it.
constexpr double on_plane = 1e-13;

/// Kuhn's, for a hypercube.
std::vector<Corners> reference_simplices(Shape shape) {
  const AffineMap reference = AffineMap::identity(shape);
  if (shape.is_simplex)
    return {{Point(), reference.axes[0], reference.axes[1], reference.axes[2]}};
  std::vector<Corners> simplices;
  std::array<int, 3> axes{0, 1, 2};
  do {
    Corners& path = simplices.emplace_back();
    for (int step = 0; step < 3; ++step)
      path.at(step + 1) = path.at(step) + reference.axes.at(axes.at(step));
  } while (std::next_permutation(axes.begin(), axes.begin() + (shape.dimension == 2 ? 2 : 3)));
  return simplices;
}

/// Keeps the part of a simplex where an affine function, with these values at its corners, is positive. An
/// edge along which that changes its sign is cut, which leaves two simplices with one such edge less.
void clip(const Corners& corners, const std::array<double, 4>& heights, int n_corners,
          std::vector<Corners>& kept) {
  const auto [lowest, highest] = std::minmax_element(heights.begin(), heights.begin() + n_corners);
  if (*highest <= on_plane)
    return;
  if (*lowest >= -on_plane)
    return kept.push_back(corners);
  const auto below = lowest - heights.begin();
  const auto above = highest - heights.begin();
  const Point cut = corners[below] + *lowest / (*lowest - *highest) * (corners[above] - corners[below]);
  for (const auto replaced : {below, above}) {
    Corners part = corners;
    std::array<double, 4> part_heights = heights;
    part[replaced] = cut;
    part_heights[replaced] = 0;
    clip(part, part_heights, n_corners, kept);
  }
}

}  // namespace

AffineMap between(const AffineMap& cell, const AffineMap& other) {
  const auto inverse = other.inverse_axes();
  AffineMap map{cell.shape, other.to_reference(cell.origin), {}};
  for (int a = 0; a < 3; ++a)
    map.axes[a] = {dot(inverse[0], cell.axes[a]), dot(inverse[1], cell.axes[a]),
                   dot(inverse[2], cell.axes[a])};
  return map;
}

std::vector<AffineMap> overlap(const AffineMap& cell, const AffineMap& other) {
  const int dimension = cell.shape.dimension;
  const AffineMap to_other = between(cell, other);
  const AffineMap reference = AffineMap::identity(other.shape);
  std::vector<Corners> pieces = reference_simplices(cell.shape);
  for (int f = 0; f < other.shape.n_faces() && !pieces.empty(); ++f) {
    const Point on_face = reference.face(f).origin;
    const Point normal = reference.outward_normal(f);
    std::vector<Corners> kept;
    for (const Corners& corners : pieces) {
      std::array<double, 4> heights{};
      for (int v = 0; v <= dimension; ++v)
        heights.at(v) = dot(on_face - to_other(corners.at(v)), normal);
      clip(corners, heights, dimension + 1, kept);
    }
    pieces = std::move(kept);
  }

  std::vector<AffineMap> simplices;
  for (const Corners& corners : pieces) {
    AffineMap& map = simplices.emplace_back(AffineMap{{dimension, true}, corners[0], {}});
    for (int a = 0; a < dimension; ++a)
      map.axes.at(a) = corners.at(a + 1) - corners[0];
  }
  return simplices;
}

}  // namespace atwood
