#include "atwood/mesh/affine_cells.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/mesh/bends.h"
#include "atwood/mesh/straighten.h"
#include "atwood/mesh/structured.h"

namespace atwood {
namespace {

using Element = RawMesh::Element;

/// The faces of a cell that is not a simplex, by its number of corners. All turn the same way.
const std::vector<Element>& faces_of(const Element& cell) {
  static const std::map<std::size_t, std::vector<Element>> faces{
      {4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
      {5, {{0, 1, 4}, {3, 0, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 2, 1}}},
      {6, {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}}},
      {8, {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}}};
  return faces.at(cell.size());
}

/// A quadrilateral is cut from its lowest vertex, on which both its cells and a periodic partner agree.
std::vector<Element> simplices_of_face(Element face) {
  if (face.size() < 4)
    return {face};
  std::rotate(face.begin(), std::min_element(face.begin(), face.end()), face.end());
  return {{face[0], face[1], face[2]}, {face[0], face[2], face[3]}};
}

Grid::Corners to_corners(const Element& element) {
  Grid::Corners corners{};
  std::copy(element.begin(), element.end(), corners.begin());
  return corners;
}

/// The simplices between an apex and those faces of a cell that do not touch it.
struct Cone {
  Cone(const Grid& grid, const Element& cell, int apex) {
    std::vector<double> volumes;
    for (Element face : faces_of(cell)) {
      for (int& corner : face)
        corner = cell[corner];
      if (std::count(face.begin(), face.end(), apex) > 0)
        continue;
      for (Element& simplex : simplices_of_face(face)) {
        simplex.push_back(apex);
        simplices.push_back(to_corners(simplex));
        volumes.push_back(determinant(grid.map(simplices.back())));
      }
    }
    const double total = std::accumulate(volumes.begin(), volumes.end(), 0.);
    for (const double volume : volumes)
      quality = std::min(quality, total == 0 ? 0 : volume / total * static_cast<double>(volumes.size()));
  }

  std::vector<Grid::Corners> simplices;
  /// The smallest volume over the mean. Negative if the simplices overlap.
  double quality = 1;
};

int add_center(Grid& grid, const Element& cell) {
  Point sum;
  for (const int vertex : cell)
    sum = sum + grid.vertices[vertex];
  grid.vertices.push_back(1. / static_cast<double>(cell.size()) * sum);
  return static_cast<int>(grid.vertices.size()) - 1;
}

/// A quadrilateral is cut along its shorter diagonal, and a solid from its lowest vertex, which fits the
/// cuts of its faces. If that leaves a sliver, the other diagonal or the solid's center may do better.
void add_simplices(Grid& grid, const Element& cell) {
  constexpr double sliver_quality = 0.3;
  const bool is_solid = grid.shape.dimension == 3;
  const auto diagonal = [&](int corner) {
    return norm(grid.vertices[cell[corner]] - grid.vertices[cell[corner + 2]]);
  };
  const int shorter = diagonal(1) < (1 - Grid::tolerance) * diagonal(0) ? 1 : 0;

  Cone cone(grid, cell, is_solid ? *std::min_element(cell.begin(), cell.end()) : cell[shorter]);
  if (cone.quality < sliver_quality) {
    const Cone other(grid, cell, is_solid ? add_center(grid, cell) : cell[1 - shorter]);
    if (other.quality > cone.quality)
      cone = other;
  }
  if (cone.quality <= 0)
    throw InputError(concatenate("the cell with a corner at ",
                                 to_string(grid.vertices[cell[0]], grid.shape.dimension),
                                 " is degenerate or tangled"));
  grid.cells.insert(grid.cells.end(), cone.simplices.begin(), cone.simplices.end());
}

/// Gives the grid the mesh's cells as they are. Returns false unless they are hypercubes, and affine or
/// smooth.
bool take_hypercubes(const RawMesh& mesh, Grid& grid) {
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell) {
    if (static_cast<int>(mesh.cells[cell].size()) != grid.shape.n_vertices())
      return false;
    grid.cells.push_back(mesh.corners(cell));
  }
  const auto is_affine = [&](const Grid::Corners& corners) {
    return affine_defect(grid, corners) < Grid::tolerance;
  };
  if (std::all_of(grid.cells.begin(), grid.cells.end(), is_affine) || straighten(grid))
    return true;
  grid.is_structured = is_smoothly_structured(grid);
  return grid.is_structured;
}

}  // namespace

Grid make_affine_cells(const RawMesh& mesh, bool force_simplices) {
  Grid grid;
  grid.shape = {mesh.dimension, false};
  grid.vertices = mesh.vertices;
  std::vector<int> origins(mesh.cells.size());
  std::iota(origins.begin(), origins.end(), 0);
  if (!force_simplices && take_hypercubes(mesh, grid)) {
    find_bends(mesh, origins, grid);
    return grid;
  }
  grid.shape.is_simplex = true;
  grid.cells.clear();
  origins.clear();
  for (int origin = 0; origin < static_cast<int>(mesh.cells.size()); ++origin) {
    if (const Element& cell = mesh.cells[origin]; static_cast<int>(cell.size()) == grid.shape.n_vertices())
      grid.cells.push_back(to_corners(cell));
    else
      add_simplices(grid, cell);
    origins.resize(grid.cells.size(), origin);
  }
  find_bends(mesh, origins, grid);

  if (grid.cells.size() > mesh.cells.size() && !force_simplices)
    grid.notices.push_back(concatenate(
        "The ", mesh.cells.size(), " cells were split into ", grid.cells.size(),
        mesh.dimension == 2 ? " triangles, as they are no smooth, structured mesh of quadrilaterals."
                            : " tetrahedra, as they are no smooth, structured mesh of hexahedra."));
  return grid;
}

std::vector<Grid::Face> split_face(const Element& face, Shape cell_shape) {
  std::vector<Grid::Face> faces;
  for (const Element& part : cell_shape.is_simplex ? simplices_of_face(face) : std::vector(1, face)) {
    Grid::Face vertices = Grid::no_face;
    std::copy(part.begin(), part.end(), vertices.begin());
    faces.push_back(sorted_face(vertices));
  }
  return faces;
}

}  // namespace atwood
