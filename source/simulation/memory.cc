#include "atwood/simulation/memory.h"

#include <iomanip>
#include <limits>

#include "atwood/base/available_memory.h"
#include "atwood/base/format.h"

namespace atwood {
namespace {

Layout layout_of(const Case& description, Shape shape) {
  return Layout(Element::shared(shape, description.scheme.degree),
                std::vector<std::string>(1 + description.problem.tracers.size()));
}

double system_bytes_per_cell(const Case& description, const Layout& layout, const Selection& unknowns,
                             double n_cells) {
  const double cell = layout.cell_ranges(unknowns)[0].size + layout.cell_ranges(unknowns)[1].size;
  const double block = layout.face_ranges(unknowns)[0].size + layout.face_ranges(unknowns)[1].size;
  const double faces = layout.n_faces / 2.;
  const double factors = sizeof(float) * cell * (cell + 2 * layout.n_faces * block);
  const double matrix_entries = faces * (2 * layout.n_faces - 1) * block * block;
  const double vectors = sizeof(double) * faces * 12 * block;
  if (description.solver.linear == SolverSettings::Linear::multigrid)
    return factors + vectors + (sizeof(double) + sizeof(float)) * matrix_entries;
  // The fill of a nested dissection.
  const double fill = layout.dimension == 2 ? std::log2(n_cells + 2) / 2 : std::cbrt(n_cells);
  return factors + vectors + sizeof(double) * matrix_entries * (6 + fill);
}

}  // namespace

double estimate_memory(const Case& description, Shape shape, std::int64_t n_cells, int n_ranks) {
  constexpr double libraries = 170e6;
  const double whole_mesh_per_cell = shape.is_simplex ? 300 : 1000;
  constexpr double mesh_and_coarse_level_per_cell = 2800;
  const Layout layout = layout_of(description, shape);
  const auto cells = static_cast<double>(n_cells);

  const double n_states = description.time.scheme == TimeSettings::Scheme::esdirk64 ? 16 : 13;
  double per_cell = mesh_and_coarse_level_per_cell +
                    sizeof(double) * (n_states * (layout.cell_size + layout.n_faces / 2. * layout.face_size) +
                                      7 * layout.cell_size);
  // Fields that act on the flow may be solved for with it.
  const Fluid& fluid = description.problem.fluid;
  const bool may_couple =
      fluid.density || !fluid.diffusivity.is_zero() || fluid.body_force.depends_on_state();
  if (description.solver.nonlinear == SolverSettings::Nonlinear::newton || may_couple)
    per_cell += system_bytes_per_cell(description, layout,
                                      {true, fluid.density ? 1 : 0, layout.n_transported()}, cells);
  else
    per_cell += system_bytes_per_cell(description, layout, Unknowns::flow, cells) +
                layout.n_transported() * system_bytes_per_cell(description, layout, {false, 0, 1}, cells);
  return cells * per_cell +
         n_ranks * (libraries + whole_mesh_per_cell *
                                    std::min(cells, description.mesh.n_box_trees().value_or(n_cells) * 1.));
}

void refuse_if_too_large(const Case& description, Shape shape, std::int64_t n_cells,
                         const Communicator& communicator) {
  const char* key = description.mesh.is_box() ? "subdivisions" : "file";
  const Layout layout = layout_of(description, shape);
  // Trilinos numbers the unknowns of the coarse level, or of the whole face system if it is factorised.
  const bool is_direct = description.solver.linear == SolverSettings::Linear::direct;
  const double n_indices = static_cast<double>(n_cells) *
                           (is_direct ? layout.n_faces / 2. * layout.face_size : shape.dimension + 1);
  if (n_indices > std::numeric_limits<int>::max())
    description.mesh.section.refuse(key,
                                    concatenate(n_cells, " cells need ", n_indices,
                                                " indices in the linear solver, and 32 bits give 2.1e+09"));

  const int degree = description.scheme.degree;
  const double n_dofs =
      static_cast<double>(n_cells) *
      (shape.dimension * n_polynomials(shape.dimension, Element::velocity_degree_of(shape, degree)) +
       (layout.n_transported() + 1) * layout.cell_density.size + layout.n_faces / 2. * layout.face_size);
  if (n_dofs > std::numeric_limits<unsigned>::max())
    description.mesh.section.refuse(
        key, concatenate(n_cells, " cells need ", n_dofs,
                         " indices in deal.II's DoFHandler, and 32 bits give 4.3e+09"));

  const double needed = estimate_memory(description, shape, n_cells, communicator.size());
  const double available = available_memory(communicator) * communicator.size();
  if (needed > available)
    description.mesh.section.refuse(
        key, concatenate(n_cells, " cells of degree ", description.scheme.degree, " need about ",
                         describe_bytes(needed), " of memory, and there are ", describe_bytes(available),
                         "; use fewer cells, a lower degree or more machines"));
}

double most_adaptive_cells(const Case& description, const Mesh& mesh) {
  // Cells with split sides take more than others, and p4est adds cells to grade the mesh.
  const double margin = mesh.dimension() == 2 ? 1.5 : 2.5;
  const int n_ranks = mesh.communicator().size();
  const double available = available_memory(mesh.communicator()) * n_ranks;
  const auto fits = [&](double n_cells) {
    return estimate_memory(description, mesh.shape(), std::llround(margin * n_cells), n_ranks) < available;
  };
  double n_cells = 1;
  while (n_cells < Grid::max_cells / 100. && fits(1.05 * n_cells))
    n_cells *= 1.05;
  return n_cells;
}

bool has_room_for_direct(const Case& description, const Mesh& mesh) {
  Case factorized = description;
  factorized.solver.linear = SolverSettings::Linear::direct;
  const Communicator& communicator = mesh.communicator();
  return estimate_memory(factorized, mesh.shape(), mesh.n_global_cells(), communicator.size()) <
         0.7 * available_memory(communicator) * communicator.size();
}

std::string describe_bytes(double bytes) {
  return concatenate(std::fixed, std::setprecision(1), bytes / 1e9, " GB");
}

}  // namespace atwood
