#include "atwood/mesh/structured.h"

#include <algorithm>
#include <map>

#include "atwood/mesh/connectivity.h"
#include "atwood/mesh/straighten.h"

namespace atwood {
namespace {

/// Blocks meet at a few such vertices. Gmsh's recombined triangles have twice as many or more.
constexpr double most_irregular_share = 0.08;
/// The mean affine_defect of a smooth mesh falls with the cells along an axis. Rings have about one over
/// that.
constexpr double most_defect_times_cells = 4;
constexpr double most_defect = 0.4;

bool is_convex(const Grid& grid, const Grid::Corners& corners) {
  for (int corner = 1; corner < grid.shape.n_vertices(); ++corner) {
    AffineMap at_corner{grid.shape, {}, {}};
    for (int a = 0; a < grid.shape.dimension; ++a)
      at_corner.axes[a] =
          grid.vertices[corners[corner | 1 << a]] - grid.vertices[corners[corner & ~(1 << a)]];
    if (const double ratio = determinant(at_corner) / determinant(grid.map(corners));
        !(ratio > 0.05 && ratio < 20))
      return false;
  }
  return true;
}

double irregular_share(const Grid& grid) {
  std::vector<int> n_cells(grid.vertices.size());
  for (const Grid::Corners& corners : grid.cells)
    std::for_each_n(corners.begin(), grid.shape.n_vertices(), [&](int vertex) { ++n_cells[vertex]; });
  std::map<Grid::Face, int> n_sides;
  for (const CellSide& side : sides_by_face(grid))
    ++n_sides[side.face];
  for (const auto& [face, count] : n_sides)
    for (int v = 0; count == 1 && v < grid.shape.face().n_vertices(); ++v)
      n_cells[face[v]] = 0;
  const auto n_irregular = std::count_if(n_cells.begin(), n_cells.end(), [&](int count) {
    return count != 0 && count != grid.shape.n_vertices();
  });
  return static_cast<double>(n_irregular) / grid.n_cells();
}

/// Directed edges, joined into sets. An edge and its reverse are numbered 2 e and 2 e + 1.
class Rows {
 public:
  int row(int from, int to) {
    const auto [entry, is_new] = edges_.try_emplace(std::minmax(from, to), parents_.size());
    if (is_new)
      parents_.insert(parents_.end(), {entry->second, entry->second + 1});
    int edge = entry->second + (from < to ? 0 : 1);
    while (parents_[edge] != edge)
      edge = parents_[edge] = parents_[parents_[edge]];
    return edge;
  }
  bool join(int first, int second) {
    if (first == (second ^ 1))
      return false;
    const auto [lower, higher] = std::minmax(first, second);
    parents_[higher] = lower;
    parents_[higher ^ 1] = lower ^ 1;
    return true;
  }

 private:
  std::map<std::pair<int, int>, int> edges_;
  std::vector<int> parents_;
};

}  // namespace

bool is_smoothly_structured(const Grid& grid) {
  double defect = 0;
  for (const Grid::Corners& corners : grid.cells) {
    if (!is_convex(grid, corners))
      return false;
    defect += affine_defect(grid, corners) / grid.n_cells();
  }
  Grid ordered = grid;
  return defect <= std::min(most_defect,
                            most_defect_times_cells / std::pow(grid.n_cells(), 1. / grid.shape.dimension)) &&
         irregular_share(grid) <= most_irregular_share && order_along_rows(ordered);
}

bool order_along_rows(Grid& grid) {
  const int dimension = grid.shape.dimension;
  Rows rows;
  bool is_consistent = true;
  const auto join = [&](int from, int to, int other_from, int other_to) {
    const int first = rows.row(from, to);
    is_consistent &= rows.join(first, rows.row(other_from, other_to));
  };
  for (const Grid::Corners& corners : grid.cells)
    for (int bit = 1; bit < grid.shape.n_vertices(); bit *= 2)
      for (int corner = 1; corner < grid.shape.n_vertices(); ++corner)
        if ((corner & bit) == 0)
          join(corners[0], corners[bit], corners[corner], corners[corner | bit]);
  for (const auto& [face, image] : grid.periodic_faces) {
    const Grid::Face partners = grid.partners(face, image);
    for (int i = 0; i < grid.shape.face().n_vertices(); ++i)
      for (int j = 0; j < i; ++j)
        join(face[i], face[j], partners[i], partners[j]);
  }

  for (Grid::Corners& corners : grid.cells) {
    std::vector<std::pair<int, int>> axes;
    int first = 0;
    for (int bit = 1; bit < grid.shape.n_vertices(); bit *= 2) {
      const int row = rows.row(corners[0], corners[bit]);
      first |= row % 2 * bit;
      axes.emplace_back(row / 2, bit);
    }
    std::sort(axes.begin(), axes.end());
    is_consistent &= dimension == 2 || (axes[0].first != axes[1].first && axes[1].first != axes[2].first);
    const Grid::Corners old = corners;
    for (int corner = 0; corner < grid.shape.n_vertices(); ++corner) {
      int original = first;
      for (int a = 0; a < dimension; ++a)
        original ^= (corner >> a & 1) * axes[a].second;
      corners[corner] = old[original];
    }
  }
  return is_consistent;
}

}  // namespace atwood
