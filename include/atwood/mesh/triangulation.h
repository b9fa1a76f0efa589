#pragma once

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/tria_description.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/mesh/grid.h"
#include "atwood/mesh/simplex_ranks.h"

// From a Grid to deal.II. Cells keep the grid's order.

namespace atwood {

template <int dim>
dealii::Point<dim> to_dealii(const Point& point) {
  dealii::Point<dim> result;
  for (int a = 0; a < dim; ++a)
    result[a] = point[a];
  return result;
}

/// A cell's corners as deal.II wants them, positively oriented. Exchanging two axes keeps the direction of
/// every edge, on which neighbouring hypercubes must agree, and do after order_corners.
inline Grid::Corners oriented_corners(const Grid& grid, int cell) {
  Grid::Corners corners = grid.cells[cell];
  if (determinant(grid.map(cell)) < 0) {
    std::swap(corners[1], corners[2]);
    std::swap(corners[5], corners[6]);
  }
  return corners;
}

/// Some cells of a grid, with only the vertices that they use.
template <int dim>
struct CoarseMesh {
  explicit CoarseMesh(const Grid& whole) : grid(whole), vertex_numbers(whole.vertices.size(), Grid::none) {}

  void add(int cell) {
    const Grid::Corners corners = oriented_corners(grid, cell);
    dealii::CellData<dim>& data = cells.emplace_back(grid.shape.n_vertices());
    for (int corner = 0; corner < grid.shape.n_vertices(); ++corner) {
      int& number = vertex_numbers[corners[corner]];
      if (number == Grid::none) {
        number = static_cast<int>(vertices.size());
        vertices.push_back(to_dealii<dim>(grid.vertices[corners[corner]]));
      }
      data.vertices[corner] = number;
    }
  }

  const Grid& grid;
  std::vector<int> vertex_numbers;
  std::vector<dealii::Point<dim>> vertices;
  std::vector<dealii::CellData<dim>> cells;
};

/// Each hypercube is a tree of p4est, which partitions them.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> triangulate_hypercubes(const Grid& grid,
                                                                   const Communicator& communicator) {
  CoarseMesh<dim> mesh(grid);
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    mesh.add(cell);
  using Distributed = dealii::parallel::distributed::Triangulation<dim>;
  auto triangulation = std::make_unique<Distributed>(communicator.handle(), Distributed::none,
                                                     Distributed::no_automatic_repartitioning);
  triangulation->create_triangulation(mesh.vertices, mesh.cells, {});
  return triangulation;
}

/// The cells of `rank` and those that touch them.
inline std::vector<int> relevant_cells(const Grid& grid, const std::vector<int>& ranks, int rank) {
  const int n_corners = grid.shape.n_vertices();
  std::vector<bool> is_touched(grid.vertices.size());
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    if (ranks[cell] == rank)
      std::for_each_n(grid.cells[cell].begin(), n_corners, [&](int vertex) { is_touched[vertex] = true; });

  std::vector<int> cells;
  for (int cell = 0; cell < grid.n_cells(); ++cell) {
    const auto corners = grid.cells[cell].begin();
    if (std::any_of(corners, corners + n_corners, [&](int vertex) { return is_touched[vertex]; }))
      cells.push_back(cell);
  }
  return cells;
}

/// Each rank describes its own part of the simplices, so that none builds the whole triangulation.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> triangulate_simplices(const Grid& grid,
                                                                  const Communicator& communicator) {
  dealii::TriangulationDescription::Description<dim, dim> description{};
  description.comm = communicator.handle();
  auto& infos = description.cell_infos.emplace_back();
  CoarseMesh<dim> mesh(grid);
  const auto describe = [&](int cell, dealii::types::subdomain_id owner) {
    mesh.add(cell);
    description.coarse_cell_index_to_coarse_cell_id.push_back(cell);
    auto& info = infos.emplace_back();
    info.id = dealii::CellId(cell, {}).template to_binary<dim>();
    info.subdomain_id = info.level_subdomain_id = owner;
    info.manifold_id = dealii::numbers::flat_manifold_id;
    info.manifold_line_ids.fill(info.manifold_id);
    info.manifold_quad_ids.fill(info.manifold_id);
  };

  const std::vector<int> ranks = simplex_ranks(grid, communicator);
  for (const int cell : relevant_cells(grid, ranks, communicator.rank()))
    describe(cell, ranks[cell]);
  // deal.II's own placeholder on a rank without cells would be a hypercube.
  if (infos.empty())
    describe(0, dealii::numbers::artificial_subdomain_id);
  description.coarse_cells = std::move(mesh.cells);
  description.coarse_cell_vertices = std::move(mesh.vertices);

  auto triangulation =
      std::make_unique<dealii::parallel::fullydistributed::Triangulation<dim>>(communicator.handle());
  triangulation->create_triangulation(description);
  return triangulation;
}

/// A cell's number in the grid. Every rank has all hypercubes, whose ids follow p4est's order.
template <int dim>
int grid_index(const dealii::CellAccessor<dim>& cell) {
  return cell.reference_cell().is_simplex() ? static_cast<int>(cell.id().get_coarse_cell_id()) : cell.index();
}

}  // namespace atwood
