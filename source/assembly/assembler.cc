// The loops over the mesh. Each is a MeshWorker::mesh_loop, as in deal.II's step-12 and step-74, and the
// cells' unknowns are eliminated as in step-51. A cell meets only its own faces, so there is no worker for
// faces.

#include "atwood/assembly/assembler.h"

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/meshworker/mesh_loop.h>

#include "atwood/base/dense.h"
#include "atwood/base/timers.h"

namespace atwood::assembly {
namespace {

using LocalMatrix = dealii::FullMatrix<double>;
using LocalVector = dealii::Vector<double>;

/// What a worker hands to the copier.
struct CopyData {
  /// mesh_loop calls the copier for other ranks' cells too, and then leaves this as it is here.
  unsigned cell = dealii::numbers::invalid_unsigned_int;
  LocalMatrix matrix;
  LocalVector vector;
};

LocalMatrix part_of(const LocalMatrix& matrix, unsigned first_row, unsigned n_rows, unsigned first_column,
                    unsigned n_columns) {
  LocalMatrix part(n_rows, n_columns);
  part.fill(matrix, 0, 0, first_row, first_column);
  return part;
}

/// Unlike gauss_jordan(), this does not mind entries of very different units, and a singular matrix does not
/// stop one rank alone: it fails the stage.
LocalMatrix inverse_of(LocalMatrix matrix) {
  invert(&matrix(0, 0), static_cast<int>(matrix.m()), static_cast<std::ptrdiff_t>(matrix.n()));
  return matrix;
}

}  // namespace

template <int dim>
Assembler<dim>::Assembler(const Mesh& mesh, const dealii::DoFHandler<dim>& dof_handler,
                          const std::vector<LinkedFaces<dim>>& links, BlockOrder order)
    : mesh_(mesh),
      dof_handler_(dof_handler),
      links_(links),
      bases_(dof_handler.get_fe(), std::move(order)),
      sample_values_(BaseElements<dim>(dof_handler.get_fe()), n_form_points(mesh.spaces().degree)) {
  solution_.reinit(dof_handler.locally_owned_dofs(),
                   dealii::DoFTools::extract_locally_relevant_dofs(dof_handler),
                   dof_handler.get_communicator());
  rate_.reinit(solution_);
}

template <int dim>
void Assembler<dim>::set_unknowns(const DofVector& solution, const DofVector& rate) {
  solution_ = solution;
  rate_ = rate;
}

template <int dim>
template <typename Worker, typename Copier>
void Assembler<dim>::loop(Fields fields, const Worker& worker, const Copier& copier) const {
  using Iterator = typename dealii::DoFHandler<dim>::active_cell_iterator;
  const auto cell_worker = [&](const Iterator& cell, CellValues<dim>& values, CopyData& copy) {
    values.reinit(cell);
    LocalVector solution(bases_.numbering.size()), rate(bases_.numbering.size());
    cell->get_dof_values(solution_, solution);
    cell->get_dof_values(rate_, rate);
    copy.cell = cell->active_cell_index();
    worker(LocalProblem<dim>{bases_.numbering, bases_.space, values, coefficients, given[copy.cell], solution,
                             rate},
           bases_.make(fields, cell, links_[copy.cell]), copy);
  };
  const auto own_copier = [&](const CopyData& copy) {
    if (copy.cell != dealii::numbers::invalid_unsigned_int)
      copier(copy);
  };
  dealii::MeshWorker::mesh_loop(dof_handler_.active_cell_iterators(), cell_worker, own_copier, sample_values_,
                                CopyData(), dealii::MeshWorker::assemble_own_cells);
}

template <int dim>
void Assembler<dim>::assemble(CondensedJacobian& jacobian, Variation variation) const {
  const Timer timer(Task::jacobian);
  BlockMatrix& matrix = jacobian.faces.matrix();
  matrix.set_zero();
  jacobian.variation = variation;
  jacobian.cells.resize(links_.size());

  const auto worker = [&](const LocalProblem<dim>& local, const LocalBasis& basis, CopyData& copy) {
    const LocalMatrix whole = steering_jacobian(local, basis, variation);
    const unsigned n_cell = basis.n_in_cell, n_faces = basis.size - n_cell;
    CondensedJacobian::Cell& kept = jacobian.cells[copy.cell];
    kept.inverse = inverse_of(part_of(whole, 0, n_cell, 0, n_cell));
    kept.to_faces = part_of(whole, n_cell, n_faces, 0, n_cell);
    kept.from_faces.reinit(n_cell, n_faces);
    kept.inverse.mmult(kept.from_faces, part_of(whole, 0, n_cell, n_cell, n_faces));

    LocalMatrix through_cell(n_faces, n_faces);
    kept.to_faces.mmult(through_cell, kept.from_faces);
    copy.matrix = part_of(whole, n_cell, n_faces, n_cell, n_faces);
    copy.matrix.add(-1, through_cell);
  };
  const auto copier = [&](const CopyData& copy) {
    const int size = matrix.block_size();
    for (int f = 0; f < 2 * dim; ++f)
      for (int g = 0; g < 2 * dim; ++g) {
        const int block = matrix.find(links_[copy.cell][f].block, links_[copy.cell][g].block);
        for (int i = 0; i < size; ++i)
          for (int j = 0; j < size; ++j)
            matrix.add(block, i, j, copy.matrix(f * size + i, g * size + j));
      }
  };
  loop(jacobian.fields, worker, copier);
}

template <int dim>
Fgmres::Result Assembler<dim>::correct(CondensedJacobian& jacobian, double reduction) {
  const Timer timer(Task::residual);
  const int size = jacobian.faces.matrix().block_size();
  std::vector<LocalVector> in_cells(links_.size());
  NodeVector residual = jacobian.faces.matrix().make_vector();

  // Eliminate the cells: their update is A_TT^-1 r_T so far, and the faces' residual r_F - A_FT A_TT^-1 r_T.
  const auto worker = [&](const LocalProblem<dim>& local, const LocalBasis& basis, CopyData& copy) {
    const LocalVector rows = local_residual(local, basis);
    const CondensedJacobian::Cell& kept = jacobian.cells[copy.cell];
    in_cells[copy.cell].reinit(basis.n_in_cell);
    kept.inverse.vmult(in_cells[copy.cell], LocalVector(rows.begin(), rows.begin() + basis.n_in_cell));
    copy.vector.reinit(basis.size - basis.n_in_cell);
    kept.to_faces.residual(copy.vector, in_cells[copy.cell],
                           LocalVector(rows.begin() + basis.n_in_cell, rows.end()));
  };
  const auto copier = [&](const CopyData& copy) {
    for (int f = 0; f < 2 * dim; ++f)
      for (int i = 0; i < size; ++i)
        residual[links_[copy.cell][f].block * size + i] += copy.vector[f * size + i];
  };
  loop(jacobian.fields, worker, copier);
  mesh_.sum_shared(residual.data(), size, size);

  NodeVector on_faces = jacobian.faces.matrix().make_vector();
  const Fgmres::Result result = jacobian.faces.solve(residual, on_faces, reduction);

  // Substitute back: each cell's update loses A_TT^-1 A_TF x_F.
  for (unsigned cell = 0; cell < in_cells.size(); ++cell)
    for (unsigned row = 0; row < in_cells[cell].size(); ++row)
      for (int f = 0; f < 2 * dim; ++f)
        for (int i = 0; i < size; ++i)
          in_cells[cell][row] -=
              jacobian.cells[cell].from_faces(row, f * size + i) * on_faces[links_[cell][f].block * size + i];
  subtract(jacobian.fields, jacobian.variation, in_cells, on_faces);
  return result;
}

template <int dim>
void Assembler<dim>::solve_face_densities(Variation variation) {
  const Timer timer(Task::residual);
  const int size = static_cast<int>(block_size(face_density));
  const std::size_t n_blocks = mesh_.faces().size();
  std::vector<double> matrices(n_blocks * size * size), residuals(n_blocks * size);

  const auto worker = [&](const LocalProblem<dim>& local, const LocalBasis& basis, CopyData& copy) {
    const LinearizedResidual linearized = linearize(local, basis, basis, variation);
    copy.matrix = linearized.jacobian;
    copy.vector = linearized.residual;
  };
  const auto copier = [&](const CopyData& copy) {
    for (int f = 0; f < 2 * dim; ++f)
      for (int i = 0; i < size; ++i) {
        const std::size_t row = links_[copy.cell][f].block * size + i;
        residuals[row] += copy.vector[f * size + i];
        for (int j = 0; j < size; ++j)
          matrices[row * size + j] += copy.matrix(f * size + i, f * size + j);
      }
  };
  loop(face_density, worker, copier);
  mesh_.sum_shared(matrices.data(), size * size, size * size);
  mesh_.sum_shared(residuals.data(), size, size);

  NodeVector on_faces(residuals.size());
  for (std::size_t block = 0; block < n_blocks; ++block) {
    const LocalMatrix inverse = inverse_of(LocalMatrix(size, size, &matrices[block * size * size]));
    for (int i = 0; i < size; ++i)
      for (int j = 0; j < size; ++j)
        on_faces[block * size + i] += inverse(i, j) * residuals[block * size + j];
  }
  subtract(face_density, variation, std::vector<LocalVector>(links_.size()), on_faces);
}

template <int dim>
void Assembler<dim>::fit_in_cells(Fields equations, Fields unknowns, Variation variation) {
  const Timer timer(Task::residual);
  std::vector<LocalVector> in_cells(links_.size());
  // With the residual r and its derivative B, the update is (B^T B)^-1 B^T r.
  const auto worker = [&](const LocalProblem<dim>& local, const LocalBasis& test, CopyData& copy) {
    const LocalBasis trial = bases_.make(unknowns, local.values.geometry().get_cell(), links_[copy.cell]);
    const auto [residual, derivative] = linearize(local, test, trial, variation);
    LocalMatrix normal_matrix(trial.size, trial.size);
    derivative.Tmmult(normal_matrix, derivative);
    LocalVector moments(trial.size);
    derivative.Tvmult(moments, residual);
    copy.vector.reinit(trial.size);
    inverse_of(normal_matrix).vmult(copy.vector, moments);
  };
  loop(equations, worker, [&](const CopyData& copy) { in_cells[copy.cell] = copy.vector; });
  subtract(unknowns, variation, in_cells, {});
}

template <int dim>
void Assembler<dim>::subtract(Fields fields, Variation variation, const std::vector<LocalVector>& in_cells,
                              const NodeVector& on_faces) {
  const Timer timer(Task::back_substitution);
  const unsigned size = block_size(fields);
  DofVector update(dof_handler_.locally_owned_dofs(), dof_handler_.get_communicator());
  std::vector<dealii::types::global_dof_index> dofs(bases_.numbering.size());
  for (const auto& cell : dof_handler_.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const LinkedFaces<dim>& faces = links_[cell->active_cell_index()];
    std::vector<double> factors(in_cells[cell->active_cell_index()].begin(),
                                in_cells[cell->active_cell_index()].end());
    for (const LinkedFace& face : faces)
      for (unsigned i = 0; i < size; ++i)
        factors.push_back(on_faces[face.block * size + i]);
    std::vector<double> local(dofs.size());
    for (const auto& [function, dof, weight] : bases_.make(fields, cell, faces).entries)
      local[dof] += weight * factors[function];
    cell->get_dof_indices(dofs);
    set_owned(dofs, local, update);
  }
  update.compress(dealii::VectorOperation::insert);

  DofVector solution(update), rate(update);
  solution = solution_;
  rate = rate_;
  solution.add(-variation.solution, update);
  rate.add(-variation.rate, update);
  set_unknowns(solution, rate);
}

template class Assembler<2>;
template class Assembler<3>;

}  // namespace atwood::assembly
