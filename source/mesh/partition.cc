#include "atwood/mesh/dealii_partition.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_face.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/filtered_iterator.h>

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

/// Calls `visit(cell, leaf)` for the active cells within one.
template <typename Cell, typename Visit>
void descend(const Cell& cell, const Leaf& leaf, const Visit& visit) {
  if (cell->is_active())
    return visit(cell, leaf);
  for (unsigned child = 0; child < cell->n_children(); ++child)
    descend(cell->child(child), leaf.child(static_cast<int>(child)), visit);
}

template <int dim>
auto& as_forest(dealii::Triangulation<dim>& triangulation) {
  return dynamic_cast<dealii::parallel::distributed::Triangulation<dim>&>(triangulation);
}

/// deal.II halves cells in the middle, which is not where the lines of a stretched box are.
template <int dim>
void move_to_lines(const Grid& grid, dealii::Triangulation<dim>& triangulation) {
  for (const auto& root : triangulation.cell_iterators_on_level(0))
    descend(root, {root->index()}, [&](const auto& cell, const Leaf& leaf) {
      AffineMap map = map_in_space(grid, leaf);
      if (determinant(map) < 0)
        std::swap(map.axes[0], map.axes[1]);
      for (int v = 0; v < grid.shape.n_vertices(); ++v)
        cell->vertex(v) = to_dealii<dim>(map.vertex(v));
    });
}

}  // namespace

template <int dim>
DealiiPartition<dim>::DealiiPartition(const Grid& grid, const Spaces& spaces,
                                      const Communicator& communicator)
    : triangulation_(grid.shape.is_simplex ? triangulate_simplices<dim>(grid, communicator)
                                           : triangulate_hypercubes<dim>(grid, communicator)),
      element_(make_element<dim>(grid.shape, spaces)),
      dof_handler_(*triangulation_) {}

template <int dim>
template <typename Visit>
void DealiiPartition<dim>::for_each_own(const Visit& visit) const {
  std::vector<typename dealii::Triangulation<dim>::cell_iterator> roots;
  for (const auto& root : triangulation_->cell_iterators_on_level(0))
    if (!root->is_active() || root->is_locally_owned())
      roots.push_back(root);
  if (triangulation_->all_reference_cells_are_hyper_cube())
    std::sort(roots.begin(), roots.end(), [&](const auto& a, const auto& b) {
      return place_on_curve(a->index()) < place_on_curve(b->index());
    });
  for (const auto& root : roots)
    descend(root, {grid_index<dim>(*root)}, [&](const auto& cell, const Leaf& leaf) {
      if (cell->is_locally_owned())
        visit(cell, leaf);
    });
}

template <int dim>
std::vector<Leaf> DealiiPartition<dim>::leaves() const {
  std::vector<Leaf> result;
  for_each_own([&](const auto&, const Leaf& leaf) { result.push_back(leaf); });
  return result;
}

template <int dim>
void DealiiPartition<dim>::adapt(const std::function<int(const Leaf&)>& change) {
  // deal.II keeps a family that finer neighbours on another rank might need. This leaves that to p4est, so
  // that the mesh does not depend on the ranks.
  for (const auto& cell : triangulation_->active_cell_iterators())
    if (!cell->is_locally_owned() && cell->level() > 0)
      cell->set_coarsen_flag();
  for_each_own([&](const auto& cell, const Leaf& leaf) {
    if (const int sign = change(leaf); sign > 0)
      cell->set_refine_flag();
    else if (sign < 0)
      cell->set_coarsen_flag();
  });
  triangulation_->execute_coarsening_and_refinement();
}

template <int dim>
void DealiiPartition<dim>::balance_load() {
  if (dealii::Utilities::MPI::n_mpi_processes(as_forest(*triangulation_).get_communicator()) > 1)
    as_forest(*triangulation_).repartition();
}

template <int dim>
int DealiiPartition<dim>::place_on_curve(int tree) const {
  return static_cast<int>(as_forest(*triangulation_).get_coarse_cell_to_p4est_tree_permutation()[tree]);
}

template <int dim>
void DealiiPartition<dim>::arrange(const Grid& grid, const std::vector<int>& order) {
  if (grid.uniform_levels > 0)
    move_to_lines(grid, *triangulation_);
  dof_handler_.distribute_dofs(*element_);
  std::vector<Iterator> own;
  for_each_own([&](const auto& cell, const Leaf&) {
    own.emplace_back(triangulation_.get(), cell->level(), cell->index(), &dof_handler_);
  });
  iterators_.clear();
  for (const int position : order)
    iterators_.push_back(own[position]);
}

template <int dim>
std::array<std::int64_t, max_faces_per_cell> DealiiPartition<dim>::side_dofs(const Grid& grid,
                                                                             int cell) const {
  typename dealii::Triangulation<dim>::cell_iterator root = iterators_[cell];
  while (root->level() > 0)
    root = root->parent();
  const int tree = grid_index<dim>(*root);
  std::array<Grid::Face, max_faces_per_cell> grid_faces{};
  for (int f = 0; f < grid.shape.n_faces(); ++f)
    grid_faces[f] = grid.face(tree, f);

  std::array<std::int64_t, max_faces_per_cell> dofs{};
  const Grid::Corners corners = oriented_corners(grid, tree);
  for (const unsigned f : root->face_indices()) {
    constexpr unsigned char standard_orientation = 1;
    Grid::Face face = Grid::no_face;
    for (int v = 0; v < grid.shape.face().n_vertices(); ++v)
      face.at(v) = corners[root->reference_cell().face_to_cell_vertices(f, v, standard_orientation)];
    const auto position = std::find(grid_faces.begin(), grid_faces.end(), sorted_face(face));
    dofs.at(position - grid_faces.begin()) = iterators_[cell]->face(f)->dof_index(0);
  }
  return dofs;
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
