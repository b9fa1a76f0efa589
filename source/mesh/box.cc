#include "atwood/mesh/box.h"

#include <algorithm>

namespace atwood {
namespace {

/// The lexicographic numbering of a box's vertices.
struct Lattice {
  std::array<int, 3> sizes{1, 1, 1};

  int stride(int axis) const { return axis == 0 ? 1 : stride(axis - 1) * sizes[axis - 1]; }
  int n_vertices() const { return stride(3); }
  int index(int vertex, int axis) const { return vertex / stride(axis) % sizes[axis]; }
  /// Side 2 a is the lower one along axis a, and side 2 a + 1 the upper one.
  bool is_on_side(int vertex, int side) const {
    return index(vertex, side / 2) == (side % 2 == 0 ? 0 : sizes[side / 2] - 1);
  }
};

/// The cells of the brick whose lower corner is vertex 0.
std::vector<Grid::Corners> first_brick(Shape shape, const Lattice& lattice) {
  if (!shape.is_simplex) {
    Grid::Corners corners{};
    for (int corner = 0; corner < shape.n_vertices(); ++corner)
      for (int a = 0; a < shape.dimension; ++a)
        corners[corner] += (corner >> a) % 2 * lattice.stride(a);
    return {corners};
  }
  // Kuhn's simplices: one for each order in which a path to the upper corner can take the axes.
  std::vector<Grid::Corners> simplices;
  std::array<int, 3> axes{0, 1, 2};
  do {
    Grid::Corners& path = simplices.emplace_back();
    for (int step = 0; step < shape.dimension; ++step)
      path[step + 1] = path[step] + lattice.stride(axes[step]);
  } while (std::next_permutation(axes.begin(), axes.begin() + (shape.dimension == 2 ? 2 : 3)));
  return simplices;
}

void add_cells(Grid& grid, const Lattice& lattice) {
  const auto brick = first_brick(grid.shape, lattice);
  for (int vertex = 0; vertex < lattice.n_vertices(); ++vertex) {
    bool starts_brick = true;
    for (int a = 0; a < grid.shape.dimension; ++a)
      starts_brick = starts_brick && !lattice.is_on_side(vertex, 2 * a + 1);
    if (!starts_brick)
      continue;
    for (Grid::Corners corners : brick) {
      for (int& corner : corners)
        corner += vertex;
      grid.cells.push_back(corners);
    }
  }
}

void add_sides(Grid& grid, const Lattice& lattice) {
  const int n_sides = 2 * grid.shape.dimension;
  for (int side = 0; side < n_sides; ++side)
    grid.boundaries.push_back({box_sides[side / 2][side % 2]});

  // A face's first and last vertex are its upper and lower corner.
  const int last = grid.shape.face().n_vertices() - 1;
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    for (int f = 0; f < grid.shape.n_faces(); ++f) {
      const Grid::Face face = grid.face(cell, f);
      for (int side = 0; side < n_sides; ++side)
        if (lattice.is_on_side(face[0], side) && lattice.is_on_side(face[last], side))
          grid.boundary_faces.push_back({face, side});
    }
}

}  // namespace

Grid make_box(Shape shape, const std::array<std::vector<double>, 3>& lines) {
  Lattice lattice;
  for (int a = 0; a < shape.dimension; ++a)
    lattice.sizes[a] = static_cast<int>(lines[a].size());

  Grid grid;
  grid.shape = shape;
  grid.vertices.resize(lattice.n_vertices());
  for (int vertex = 0; vertex < lattice.n_vertices(); ++vertex)
    for (int a = 0; a < shape.dimension; ++a)
      grid.vertices[vertex][a] = lines[a][lattice.index(vertex, a)];
  add_cells(grid, lattice);
  add_sides(grid, lattice);
  return grid;
}

Grid make_box_of_trees(int dimension, const std::array<std::vector<double>, 3>& lines, int uniform_levels) {
  std::array<std::vector<double>, 3> between_trees;
  for (int a = 0; a < dimension; ++a)
    for (std::size_t line = 0; line < lines[a].size(); line += std::size_t{1} << uniform_levels)
      between_trees[a].push_back(lines[a][line]);
  Grid grid = make_box({dimension, false}, between_trees);
  grid.uniform_levels = uniform_levels;
  grid.lines = lines;
  return grid;
}

int cells_per_brick(Shape shape) {
  return static_cast<int>(first_brick(shape, {}).size());
}

}  // namespace atwood
