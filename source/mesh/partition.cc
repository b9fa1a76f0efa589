#include "atwood/mesh/dealii_partition.h"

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
int count_polynomials(int degree) {
  return static_cast<int>(dealii::PolynomialSpace<dim>::n_polynomials(degree + 1));
}

/// Velocity, transported fields and pressure in the cell, then the same on the faces.
template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> make_element(Shape shape, const Spaces& spaces) {
  const int k = spaces.degree;
  const auto n = static_cast<unsigned>(spaces.n_transported);
  if (shape.is_simplex) {
    std::vector<unsigned> in_cell(dim + n + 1, count_polynomials<dim>(k));
    std::fill_n(in_cell.begin(), dim, count_polynomials<dim>(k + 1));
    std::vector<unsigned> on_face(dim + n + 1, count_polynomials<dim - 1>(k));
    on_face.back() = count_polynomials<dim - 1>(k + 1);
    return std::make_unique<SimplexElement<dim>>(in_cell, on_face);
  }
  // In 3D, FE_FaceQ has more than the polynomials of a total degree.
  using OnFace = std::conditional_t<dim == 2, dealii::FE_FaceQ<dim>, dealii::FE_FaceP<dim>>;
  const dealii::FE_DGP<dim> velocity(k + 2), scalar(k);
  const OnFace trace(k), face_pressure(k + 1);
  return std::make_unique<dealii::FESystem<dim>>(
      std::vector<const dealii::FiniteElement<dim>*>{&velocity, &scalar, &scalar, &trace, &trace,
                                                     &face_pressure},
      std::vector<unsigned>{dim, n, 1, dim, n, 1});
}

/// The first cell of each batch.
template <int dim>
class BatchIterator : public DealiiPartition<dim>::Iterator {
  using Base = typename DealiiPartition<dim>::Iterator;

 public:
  BatchIterator() = default;
  /// mesh_loop's code for faces, which does not run, makes one of each neighbour.
  template <typename Neighbor>
  BatchIterator(const Neighbor& /*neighbor*/) {}
  BatchIterator(const std::vector<Base>& cells, int batch_size, int first)
      : cells_(&cells), batch_size_(batch_size), batch_(first - 1) {
    ++*this;
  }

  int batch() const { return batch_; }
  BatchIterator& operator++() {
    if (const auto first = static_cast<std::size_t>(++batch_) * batch_size_; first < cells_->size())
      Base::operator=((*cells_)[first]);
    return *this;
  }
  bool operator==(const BatchIterator& other) const { return batch_ == other.batch_; }
  bool operator!=(const BatchIterator& other) const { return batch_ != other.batch_; }

 private:
  const std::vector<Base>* cells_ = nullptr;
  int batch_size_ = 1;
  int batch_ = 0;
};

template <int dim>
Partition::Cell describe(const typename DealiiPartition<dim>::Iterator& cell, const Grid& grid) {
  Partition::Cell result{grid_index<dim>(*cell), {}};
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

}  // namespace

template <int dim>
DealiiPartition<dim>::DealiiPartition(const Grid& grid, const Spaces& spaces,
                                      const Communicator& communicator)
    : triangulation_(grid.shape.is_simplex ? triangulate_simplices<dim>(grid, communicator)
                                           : triangulate_hypercubes<dim>(grid, communicator)),
      dof_handler_(*triangulation_) {
  dof_handler_.distribute_dofs(*make_element<dim>(grid.shape, spaces));
  for (const Iterator& cell : dof_handler_.active_cell_iterators())
    if (cell->is_locally_owned())
      iterators_.push_back(cell);
}

template <int dim>
std::vector<Partition::Cell> DealiiPartition<dim>::cells(const Grid& grid) const {
  std::vector<Cell> cells;
  for (const Iterator& cell : iterators_)
    cells.push_back(describe<dim>(cell, grid));
  return cells;
}

template <int dim>
void DealiiPartition<dim>::loop(int batch_size, const Worker& worker, const Copier& copier) const {
  const int n_batches = (static_cast<int>(iterators_.size()) + batch_size - 1) / batch_size;
  const auto cell_worker = [&](const BatchIterator<dim>& cell, int& /*scratch*/, LocalContribution& local) {
    local.batch = cell.batch();
    worker(local);
  };
  // With a queue of one, a batch is copied before the next is computed, whatever the number of threads.
  constexpr unsigned queue_length = 1, chunk_size = 1;
  dealii::MeshWorker::mesh_loop(BatchIterator<dim>(iterators_, batch_size, 0),
                                BatchIterator<dim>(iterators_, batch_size, n_batches), cell_worker, copier, 0,
                                LocalContribution(), dealii::MeshWorker::assemble_own_cells, {}, {},
                                queue_length, chunk_size);
}

template class DealiiPartition<2>;
template class DealiiPartition<3>;

std::unique_ptr<Partition> Partition::create(const Grid& grid, const Spaces& spaces,
                                             const Communicator& communicator) {
  if (grid.shape.dimension == 2)
    return std::make_unique<DealiiPartition<2>>(grid, spaces, communicator);
  return std::make_unique<DealiiPartition<3>>(grid, spaces, communicator);
}

}  // namespace atwood
