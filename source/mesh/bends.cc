#include "atwood/mesh/bends.h"

#include <algorithm>

#include "atwood/base/curved_map.h"
#include "atwood/mesh/blending.h"
#include "atwood/mesh/connectivity.h"
#include "atwood/mesh/straighten.h"

namespace atwood {
namespace {

/// Where the nodes of a cell would be with straight edges.
std::vector<Point> between_corners(Shape shape, int degree, const std::vector<Point>& vertices,
                                   const Grid::Corners& corners) {
  std::vector<Point> positions;
  for (int v = 0; v < shape.n_vertices(); ++v)
    positions.push_back(vertices[corners[v]]);
  const CurvedMap map(shape, 1, positions.data());
  positions = CurvedMap::nodes(shape, degree);
  std::transform(positions.begin(), positions.end(), positions.begin(), map);
  return positions;
}

/// Moves them to the raw cell's nodes, among which they are unless the cell was split from its centre.
void take_nodes(const RawMesh& mesh, int origin, Shape shape, const Grid::Corners& corners,
                std::vector<Point>& positions) {
  const RawMesh::Element& cell = mesh.cells[origin];
  const std::vector<Point>& reference = mesh.reference_nodes.at(static_cast<int>(cell.size()));
  const Point far(1e3, 1e3, 1e3);
  const auto corner = [&](int v) {
    const auto found = std::find(cell.begin(), cell.end(), corners[v]);
    return found != cell.end() ? reference[found - cell.begin()] : far;
  };
  AffineMap to_raw{shape, corner(0), {}};
  for (int a = 0; a < shape.dimension; ++a)
    to_raw.axes[a] = corner(shape.is_simplex ? a + 1 : 1 << a) - to_raw.origin;
  const std::vector<Point> nodes = CurvedMap::nodes(shape, mesh.order);
  for (std::size_t i = 0; i < nodes.size(); ++i)
    for (std::size_t j = 0; j < reference.size(); ++j)
      if (norm(reference[j] - to_raw(nodes[i])) < 1e-6)
        positions[i] = mesh.nodes[origin][j];
}

/// Returns whether that moves any by more than a mesher's round-off.
bool bend_edges(const RawMesh& mesh, int origin, Shape shape, const Grid::Corners& corners,
                const std::vector<Point>& vertices, std::vector<Point>& positions) {
  const std::vector<Point> straight = positions = between_corners(shape, mesh.order, vertices, corners);
  if (mesh.order == 1)
    return false;
  take_nodes(mesh, origin, shape, corners, positions);
  const double tolerance =
      Grid::tolerance * norm(straight.back() - straight.front()) + 1e-14 * norm(straight.front());
  return !std::equal(positions.begin(), positions.end(), straight.begin(),
                     [&](const Point& a, const Point& b) { return norm(a - b) <= tolerance; });
}

/// Whether a raw cell has straight edges and is no more than bilinear between them.
bool is_plain(const RawMesh& mesh, int origin) {
  const RawMesh::Element& cell = mesh.cells[origin];
  const Shape shape{mesh.dimension, static_cast<int>(cell.size()) == mesh.dimension + 1};
  if (static_cast<int>(cell.size()) != shape.n_vertices())
    return true;
  std::vector<Point> positions;
  return !bend_edges(mesh, origin, shape, mesh.corners(origin), mesh.vertices, positions);
}

/// For each cell, a bit for each face on the boundary.
std::vector<int> outer_faces(const Grid& grid) {
  std::vector<int> bits(grid.cells.size(), (1 << grid.shape.n_faces()) - 1);
  const std::vector<CellSide> sides = sides_by_face(grid);
  for (std::size_t i = 1; i < sides.size(); ++i)
    for (std::size_t j = i - 1; j <= i && sides[i].face == sides[i - 1].face; ++j)
      bits[sides[j].cell] &= ~(1 << sides[j].index);
  return bits;
}

}  // namespace

void find_bends(const RawMesh& mesh, const std::vector<int>& origins, Grid& grid) {
  std::vector<bool> is_bent(mesh.cells.size());
  for (int origin = 0; mesh.order > 1 && origin < static_cast<int>(is_bent.size()); ++origin)
    is_bent[origin] = !is_plain(mesh, origin);
  // Solids that are split must agree on the faces between them, which may be twisted.
  const bool has_split_solids = mesh.dimension == 3 && grid.cells.size() > mesh.cells.size();
  const bool has_wedges = std::any_of(mesh.cells.begin(), mesh.cells.end(), [](const RawMesh::Element& cell) {
    return cell.size() == 5 || cell.size() == 6;
  });
  if (mesh.order > 1 && has_split_solids &&
      (has_wedges || std::count(is_bent.begin(), is_bent.end(), true) > 0))
    is_bent.assign(is_bent.size(), true);

  grid.geometry_degree = mesh.order;
  const bool blends = grid.shape.is_simplex && mesh.order > 2;
  const std::vector<int> outer = blends ? outer_faces(grid) : std::vector<int>();
  std::vector<Point> positions;
  for (int c = 0; c < grid.n_cells(); ++c) {
    const bool is_skew = grid.is_structured && affine_defect(grid, grid.cells[c]) >= Grid::tolerance;
    if ((is_skew || is_bent[origins[c]]) &&
        (bend_edges(mesh, origins[c], grid.shape, grid.cells[c], grid.vertices, positions) || is_skew)) {
      if (blends)
        blend_from_edges(grid.shape, mesh.order, outer[c], positions);
      grid.bends.push_back({grid.cells[c], grid.bend_nodes.size()});
      grid.bend_nodes.insert(grid.bend_nodes.end(), positions.begin(), positions.end());
    }
  }
}

}  // namespace atwood
