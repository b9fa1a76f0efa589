#include "atwood/mesh/read_grid.h"

#include <cmath>
#include <type_traits>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/mesh/affine_cells.h"
#include "atwood/mesh/bisection.h"
#include "atwood/mesh/boundaries.h"
#include "atwood/mesh/gmsh_reader.h"

namespace atwood {
namespace {

void flatten(RawMesh& mesh) {
  Bounds bounds;
  for (const RawMesh::Element& cell : mesh.cells)
    for (const int vertex : cell)
      bounds.add(mesh.vertices[vertex]);
  if (bounds.extent()[2] > Grid::tolerance * norm(bounds.extent()))
    throw InputError("a 2D mesh must lie in a plane of constant z");
  for (Point& vertex : mesh.vertices)
    vertex[2] = 0;
  for (std::vector<Point>& nodes : mesh.nodes)
    for (Point& node : nodes)
      node[2] = 0;
}

void check_cells(const Grid& grid) {
  if (static_cast<std::int64_t>(grid.cells.size()) > Grid::max_cells)
    throw InputError(concatenate("the mesh has more than ", Grid::max_cells, " cells"));
  constexpr double flat = 1e-13;
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    if (const AffineMap map = grid.map(cell);
        !(map.measure() > flat * std::pow(map.diameter(), grid.shape.dimension)))
      throw InputError("the cell at " + to_string(map.center(), grid.shape.dimension) + " is degenerate");
}

/// A mesher leaves cells in no useful order.
void bring_neighbors_together(Grid& grid) {
  const std::vector<int> positions = bisect(grid, grid.n_cells());
  const std::vector<Grid::Corners> cells = grid.cells;
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    grid.cells[positions[cell]] = cells[cell];
}

Grid read_serially(const GmshFile& file, Shape shape) {
  RawMesh mesh = read_gmsh(file, shape.dimension);
  if (shape.dimension == 2)
    flatten(mesh);
  Grid grid = make_affine_cells(mesh, shape.is_simplex);

  constexpr std::size_t most_warnings = 5;
  for (std::size_t i = 0; i < std::min(mesh.warnings.size(), most_warnings); ++i)
    grid.notices.push_back("Gmsh warns: " + mesh.warnings[i]);
  check_cells(grid);
  bring_neighbors_together(grid);
  find_boundaries(grid, mesh.groups);
  return grid;
}

template <typename Plain>
void broadcast(Plain* items, std::size_t count, const Communicator& communicator) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(Plain), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Bcast(items, static_cast<int>(count), type, 0, communicator.handle());
  MPI_Type_free(&type);
}

void broadcast(Grid& grid, const Communicator& communicator) {
  const auto share_size = [&](auto& items) {
    std::size_t size = items.size();
    broadcast(&size, 1, communicator);
    items.resize(size);
  };
  const auto share = [&](auto& items) {
    share_size(items);
    broadcast(items.data(), items.size(), communicator);
  };
  broadcast(&grid.shape, 1, communicator);
  broadcast(&grid.was_straightened, 1, communicator);
  broadcast(&grid.is_structured, 1, communicator);
  broadcast(&grid.geometry_degree, 1, communicator);
  share(grid.bends);
  share(grid.bend_nodes);
  share(grid.vertices);
  share(grid.cells);
  share(grid.boundary_faces);
  share_size(grid.boundaries);
  for (Grid::Boundary& boundary : grid.boundaries) {
    share(boundary.name);
    broadcast(&boundary.number, 1, communicator);
  }
  share_size(grid.notices);
  for (std::string& notice : grid.notices)
    share(notice);
}

}  // namespace

Grid read_grid(const GmshFile& file, Shape shape, const Communicator& communicator) {
  Grid grid;
  communicator.collectively([&] {
    if (communicator.is_root())
      grid = read_serially(file, shape);
  });
  broadcast(grid, communicator);
  grid.is_from_file = true;
  return grid;
}

}  // namespace atwood
