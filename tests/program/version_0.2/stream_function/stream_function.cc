// The stream function of a plane flow between walls, found with deal.II's own tools from Atwood's solution.
// Its extremes become columns of the statistics, and its last field is written to stream_function.vtu.

#include <atwood/base/error.h>
#include <atwood/bridge/dof_vector.h>
#include <atwood/simulation/program.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/numerics/data_out.h>

namespace {

using namespace dealii;
using MpiVector = TrilinosWrappers::MPI::Vector;

/// The continuous psi that is zero on the walls, and whose curl is nearest to the velocity.
void solve(const atwood::Solution& solution, const DoFHandler<2>& nodes, MpiVector& psi) {
  const atwood::Mesh& mesh = solution.discretization.mesh();
  const DoFHandler<2>& unknowns = atwood::dof_handler<2>(mesh);
  const MpiVector flow = atwood::to_dof_vector<2>(solution);
  const FEValuesExtractors::Vector velocity(atwood::Components(mesh).velocity);

  IndexSet relevant;
  DoFTools::extract_locally_relevant_dofs(nodes, relevant);
  AffineConstraints<double> walls(relevant);
  DoFTools::make_zero_boundary_constraints(nodes, walls);
  walls.close();
  TrilinosWrappers::SparsityPattern pattern(nodes.locally_owned_dofs(), nodes.get_communicator());
  DoFTools::make_sparsity_pattern(nodes, pattern, walls, false);
  pattern.compress();
  TrilinosWrappers::SparseMatrix matrix;
  matrix.reinit(pattern);
  MpiVector load(nodes.locally_owned_dofs(), nodes.get_communicator());

  const QGauss<2> quadrature(nodes.get_fe().degree + 1);
  FEValues<2> flow_values(unknowns.get_fe(), quadrature, update_values);
  FEValues<2> values(nodes.get_fe(), quadrature, update_gradients | update_JxW_values);
  std::vector<Tensor<1, 2>> u(quadrature.size());
  std::vector<types::global_dof_index> indices(values.dofs_per_cell);
  auto flow_cell = unknowns.begin_active();
  for (auto cell = nodes.begin_active(); cell != nodes.end(); ++cell, ++flow_cell) {
    if (!cell->is_locally_owned())
      continue;
    flow_values.reinit(flow_cell);
    flow_values[velocity].get_function_values(flow, u);
    values.reinit(cell);
    FullMatrix<double> local(values.dofs_per_cell);
    Vector<double> local_load(values.dofs_per_cell);
    for (const unsigned q : values.quadrature_point_indices())
      for (const unsigned i : values.dof_indices()) {
        local_load(i) += u[q] * cross_product_2d(values.shape_grad(i, q)) * values.JxW(q);
        for (const unsigned j : values.dof_indices())
          local(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
      }
    cell->get_dof_indices(indices);
    walls.distribute_local_to_global(local, local_load, indices, matrix, load);
  }
  matrix.compress(VectorOperation::add);
  load.compress(VectorOperation::add);

  TrilinosWrappers::PreconditionAMG multigrid;
  multigrid.initialize(matrix);
  MpiVector owned(nodes.locally_owned_dofs(), nodes.get_communicator());
  ReductionControl control(1000, 0, 1e-10);
  SolverCG<MpiVector>(control).solve(matrix, owned, load, multigrid);
  psi.reinit(nodes.locally_owned_dofs(), relevant, nodes.get_communicator());
  psi = owned;
}

atwood::Row stream_function(const atwood::Solution& solution, const std::filesystem::path& directory) {
  const atwood::Mesh& mesh = solution.discretization.mesh();
  DoFHandler<2> nodes(atwood::dof_handler<2>(mesh).get_triangulation());
  nodes.distribute_dofs(FE_Q<2>(mesh.spaces().degree + 2));
  MpiVector psi;
  solve(solution, nodes, psi);

  DataOut<2> picture;
  picture.add_data_vector(nodes, psi, "stream_function");
  picture.build_patches(nodes.get_fe().degree);
  picture.write_vtu_in_parallel(directory / "stream_function.vtu", nodes.get_communicator());
  return {{"stream_function_min", psi.min()}, {"stream_function_max", psi.max()}};
}

}  // namespace

int main(int argc, char** argv) {
  std::filesystem::path directory;
  atwood::Hooks hooks;
  hooks.edit_case = [&](atwood::Case& description) { directory = description.output.directory; };
  hooks.extend_simulation = [&](atwood::Simulation& simulation) {
    if (simulation.mesh().dimension() != 2 || simulation.mesh().shape().is_simplex)
      throw atwood::InputError("this program needs a mesh of quadrilaterals");
    simulation.add_postprocessor(
        [&](const atwood::Solution& solution) { return stream_function(solution, directory); });
  };
  return atwood::run_program(argc, argv, hooks);
}
