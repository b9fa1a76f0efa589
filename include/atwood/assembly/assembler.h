#pragma once

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/trilinos_vector.h>

#include "atwood/assembly/local_form.h"
#include "atwood/linear/face_solver.h"

namespace atwood::assembly {

using DofVector = dealii::TrilinosWrappers::MPI::Vector;

/// Both cells of a face have the same values for it, and the rank that owns it has one of them. So no entry
/// need be sent.
inline void set_owned(const std::vector<dealii::types::global_dof_index>& dofs,
                      const std::vector<double>& values, DofVector& vector) {
  for (std::size_t i = 0; i < dofs.size(); ++i)
    if (vector.in_local_range(dofs[i]))
      vector[dofs[i]] = values[i];
}

/// The Jacobian of some fields' equations, with the cells' unknowns eliminated. It may be kept for many
/// corrections.
///
/// With T for a cell's unknowns and F for those of its faces, the matrix on the faces is the sum of the Schur
/// complements A_FF - A_FT A_TT^-1 A_TF.
struct CondensedJacobian {
  struct Cell {
    dealii::FullMatrix<double> inverse;     ///< A_TT^-1.
    dealii::FullMatrix<double> from_faces;  ///< A_TT^-1 A_TF.
    dealii::FullMatrix<double> to_faces;    ///< A_FT.
  };

  /// `traction_blocks` are the faces that hold the pressure's level.
  CondensedJacobian(Fields of, const Mesh& mesh, unsigned block_size, std::vector<int> traction_blocks = {})
      : fields(of), faces(mesh, static_cast<int>(block_size), std::move(traction_blocks)) {}

  const Fields fields;
  Variation variation = {};
  std::vector<Cell> cells;  ///< By their active indices.
  FaceSolver faces;
};

/// The unknowns on the DoFHandler, and Newton's method for them. All calls are collective.
template <int dim>
class Assembler {
 public:
  /// `links` has an entry for each active cell.
  Assembler(const Mesh& mesh, const dealii::DoFHandler<dim>& dof_handler,
            const std::vector<LinkedFaces<dim>>& links, BlockOrder order);

  /// Both without ghost entries.
  void set_unknowns(const DofVector& solution, const DofVector& rate);
  /// With ghost entries.
  const DofVector& solution() const { return solution_; }
  const DofVector& rate() const { return rate_; }
  unsigned block_size(Fields fields) const { return bases_.block_size(fields); }

  /// Takes the Jacobian at the unknowns. Its FaceSolver must then be prepared.
  void assemble(CondensedJacobian& jacobian, Variation variation) const;
  /// One step of Newton's method. For `reduction`, see FaceSolver::solve.
  Fgmres::Result correct(CondensedJacobian& jacobian, double reduction);
  /// Solves the density's equation on each face. It is linear, and has no unknown of another face.
  void solve_face_densities(Variation variation);
  /// Changes some unknowns of each cell, so that some of its equations hold in the sense of least squares.
  /// They must be linear in those unknowns.
  void fit_in_cells(Fields equations, Fields unknowns, Variation variation);

  Coefficients<dim> coefficients;
  std::vector<GivenOnCell<dim>> given;  ///< For each active cell.

 private:
  /// Runs a MeshWorker::mesh_loop. `worker(local_problem, basis, copy)` computes what a cell
  /// contributes, and `copier(copy)` adds it to a global object.
  template <typename Worker, typename Copier>
  void loop(Fields fields, const Worker& worker, const Copier& copier) const;
  /// Lowers the unknowns by a combination of each cell's LocalBasis: `in_cells` has a vector for each active
  /// cell, and `on_faces` the blocks.
  void subtract(Fields fields, Variation variation, const std::vector<dealii::Vector<double>>& in_cells,
                const NodeVector& on_faces);

  const Mesh& mesh_;
  const dealii::DoFHandler<dim>& dof_handler_;
  const std::vector<LinkedFaces<dim>>& links_;
  const LocalBases<dim> bases_;
  const CellValues<dim> sample_values_;
  DofVector solution_, rate_;
};

}  // namespace atwood::assembly
