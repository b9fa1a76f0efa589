#include "atwood/mesh/partition.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_face.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/filtered_iterator.h>
#include <deal.II/meshworker/mesh_loop.h>

#include <type_traits>

#include "atwood/mesh/simplex_element.h"
#include "atwood/mesh/triangulation.h"

namespace atwood {
namespace {

template <int dim>
class DealiiPartition : public Partition {
  using Iterator = typename dealii::DoFHandler<dim>::active_cell_iterator;
  using FaceElement = std::conditional_t<dim == 2, dealii::FE_FaceQ<dim>, dealii::FE_FaceP<dim>>;

 public:
  DealiiPartition(const Grid& grid, const Communicator& communicator)
      : triangulation_(grid.shape.is_simplex ? triangulate_simplices<dim>(grid, communicator)
                                             : triangulate_hypercubes<dim>(grid, communicator)),
        dof_handler_(*triangulation_) {
    if (grid.shape.is_simplex)
      dof_handler_.distribute_dofs(SimplexElement<dim>());
    else
      dof_handler_.distribute_dofs(dealii::FESystem<dim>(dealii::FE_DGP<dim>(0), 1, FaceElement(0), 1));

    unsigned position = 0;
    for (const Iterator& cell : owned_cells())
      cell->set_user_index(position++);
  }

  std::vector<Cell> cells(const Grid& grid) const override {
    std::vector<Cell> cells;
    for (const Iterator& cell : owned_cells())
      cells.push_back(describe(cell, grid));
    return cells;
  }

  void loop(int batch_size, const std::function<void(int)>& worker,
            const std::function<void(int)>& copier) const override {
    const auto starts_batch = [batch_size](const Iterator& cell) {
      return cell->is_locally_owned() && cell->user_index() % batch_size == 0;
    };
    const auto first_cells = dealii::filter_iterators(dof_handler_.active_cell_iterators(), starts_batch);
    const auto cell_worker = [&](const Iterator& cell, int& /*scratch*/, int& batch) {
      batch = static_cast<int>(cell->user_index()) / batch_size;
      worker(batch);
    };
    // With a queue of one, a batch is copied before the next is computed, whatever the number of threads.
    constexpr unsigned queue_length = 1, chunk_size = 1;
    dealii::MeshWorker::mesh_loop(first_cells, cell_worker, copier, 0, 0,
                                  dealii::MeshWorker::assemble_own_cells, {}, {}, queue_length, chunk_size);
  }

 private:
  auto owned_cells() const {
    return dealii::filter_iterators(dof_handler_.active_cell_iterators(),
                                    dealii::IteratorFilters::LocallyOwnedCell());
  }

  static Cell describe(const Iterator& cell, const Grid& grid) {
    Cell result{grid_index<dim>(*cell), {}};
    std::array<Grid::Face, max_faces_per_cell> grid_faces{};
    for (int f = 0; f < grid.shape.n_faces(); ++f)
      grid_faces[f] = grid.face(result.index, f);

    const Grid::Corners corners = oriented_corners(grid, result.index);
    const dealii::ReferenceCell reference = cell->reference_cell();
    for (const unsigned f : cell->face_indices()) {
      constexpr unsigned char standard_orientation = 1;
      Grid::Face face = Grid::no_face;
      for (int v = 0; v < grid.shape.face().n_vertices(); ++v)
        face.at(v) = corners[reference.face_to_cell_vertices(f, v, standard_orientation)];
      const auto position = std::find(grid_faces.begin(), grid_faces.end(), sorted_face(face));
      result.sides.at(position - grid_faces.begin()) = {
          cell->face(f)->dof_index(0),
          cell->at_boundary(f) ? Grid::none : static_cast<int>(cell->neighbor(f)->subdomain_id())};
    }
    return result;
  }

  std::unique_ptr<dealii::Triangulation<dim>> triangulation_;
  dealii::DoFHandler<dim> dof_handler_;
};

}  // namespace

std::unique_ptr<Partition> Partition::create(const Grid& grid, const Communicator& communicator) {
  if (grid.shape.dimension == 2)
    return std::make_unique<DealiiPartition<2>>(grid, communicator);
  return std::make_unique<DealiiPartition<3>>(grid, communicator);
}

}  // namespace atwood
