#include "atwood/simulation/memory.h"

#include <iomanip>
#include <limits>

#include "atwood/base/available_memory.h"
#include "atwood/base/format.h"
#include "atwood/implicit/linear_methods.h"

namespace atwood {
namespace {

/// What the memory depends on, beside the case.
struct Load {
  Shape shape;
  std::int64_t n_cells;
  std::int64_t n_trees;  ///< The cells that every rank holds.
  int n_ranks;
  bool is_curved = false;
  double aspect_ratio = 1;
};

Load load_of(const Case& description, Shape shape, std::int64_t n_cells, int n_ranks) {
  return {shape, n_cells, std::min(n_cells, description.mesh.n_box_trees().value_or(n_cells)), n_ranks};
}

Load load_of(const Mesh& mesh) {
  return {mesh.shape(),
          mesh.n_global_cells(),
          mesh.shape().is_simplex ? mesh.n_global_cells() : mesh.forest().grid().n_cells(),
          mesh.communicator().size(),
          mesh.is_curved(),
          mesh.aspect_ratio()};
}

Layout layout_of(const Case& description, Shape shape) {
  return Layout(Element::shared(shape, description.scheme.degree),
                std::vector<std::string>(1 + description.problem.tracers.size()));
}

double system_bytes_per_cell(const Case& description, const Layout& layout, const Selection& unknowns,
                             const Load& load) {
  const auto n_cells = static_cast<double>(load.n_cells);
  const double cell = layout.cell_ranges(unknowns)[0].size + layout.cell_ranges(unknowns)[1].size;
  const double block = layout.face_ranges(unknowns)[0].size + layout.face_ranges(unknowns)[1].size;
  const double faces = layout.n_faces / 2.;
  const bool is_single = precision_for(load.aspect_ratio) == Precision::single &&
                         !(unknowns.has_flow && description.problem.fluid.body_force.depends_on_velocity());
  const double number = is_single ? sizeof(float) : sizeof(double);
  const bool is_dealii = description.solver.assembly == SolverSettings::Assembly::dealii;
  const bool is_lean = is_single && !is_dealii && !unknowns.has_fields() &&
                       allows_lean_matrix(description.solver, layout.dimension, load.aspect_ratio);
  const double kept = block - (is_lean ? static_cast<double>(layout.face_pressure.size()) : 0);
  // deal.II's assembly keeps the cell's pressure, and as many more velocities.
  const double rows = cell + (is_dealii && unknowns.has_flow ? 2 * layout.cell_density.size : 0);
  const double factors = (is_dealii ? sizeof(double) : number) * rows * (rows + 2 * layout.n_faces * kept);
  const double matrix_entries = faces * (2 * layout.n_faces - 1) * block * block;
  const double vectors = sizeof(double) * faces * 12 * block;
  if (is_lean)
    return factors + vectors + number * (matrix_entries + faces * block * block);
  if (description.solver.linear == SolverSettings::Linear::multigrid)
    return factors + vectors + (sizeof(double) + number) * matrix_entries;
  // The fill of a nested dissection.
  const double fill = layout.dimension == 2 ? std::log2(n_cells + 2) / 2 : std::cbrt(n_cells);
  return factors + vectors + sizeof(double) * matrix_entries * (6 + fill);
}

double bytes_of_curvature(const Case& description, Shape shape) {
  const Element& element = Element::shared(shape, description.scheme.degree);
  // For such laws the metric is kept at the data's points too.
  bool laws_change = description.problem.fluid.body_force.depends_on_time();
  for (const auto& tracer : description.problem.tracers)
    laws_change |= tracer.source.depends_on_time();
  const int n_points =
      element.cell_quadrature.size() + (laws_change ? element.data_quadrature(shape).size() : 0);
  return static_cast<double>(sizeof(Curvature::Metric)) / lanes * n_points;
}

double dofs_per_cell(const Layout& layout, Shape shape, int degree) {
  return shape.dimension * n_polynomials(shape.dimension, Element::velocity_degree_of(shape, degree)) +
         (layout.n_transported() + 1) * layout.cell_density.size + layout.n_faces / 2. * layout.face_size;
}

/// Beside its linear systems: vectors on the DoFHandler, each face's changes of basis, and the force.
double bytes_of_dealii_assembly(const Layout& layout, Shape shape, int degree) {
  const double bases = std::pow(layout.face_density.size, 2) + std::pow(layout.face_pressure.size(), 2);
  return sizeof(double) * (10 * dofs_per_cell(layout, shape, degree) + layout.n_faces * (bases + 50) +
                           shape.dimension * Element::shared(shape, degree).cell_quadrature.size());
}

double bytes_for(const Case& description, const Load& load) {
  const auto& [shape, n_cells, n_trees, n_ranks, is_curved, aspect_ratio] = load;
  constexpr double libraries = 170e6;
  const double whole_mesh_per_cell = shape.is_simplex ? 300 : 1000;
  const double mesh_and_coarse_level_per_cell = shape.dimension == 3 && !shape.is_simplex ? 13000 : 2800;
  const Layout layout = layout_of(description, shape);
  const auto cells = static_cast<double>(n_cells);

  const double n_states = description.time.scheme == TimeSettings::Scheme::esdirk64 ? 16 : 13;
  double per_cell = mesh_and_coarse_level_per_cell +
                    sizeof(double) * (n_states * (layout.cell_size + layout.n_faces / 2. * layout.face_size) +
                                      7 * layout.cell_size);
  if (is_curved)
    per_cell += bytes_of_curvature(description, shape);
  if (description.solver.assembly == SolverSettings::Assembly::dealii)
    per_cell += bytes_of_dealii_assembly(layout, shape, description.scheme.degree);
  // Fields that act on the flow may be solved for with it.
  const Fluid& fluid = description.problem.fluid;
  const bool may_couple =
      fluid.density || !fluid.diffusivity.is_zero() || fluid.body_force.depends_on_state();
  if (description.solver.nonlinear == SolverSettings::Nonlinear::newton || may_couple)
    per_cell += system_bytes_per_cell(description, layout,
                                      {true, fluid.density ? 1 : 0, layout.n_transported()}, load);
  else
    per_cell += system_bytes_per_cell(description, layout, Unknowns::flow, load) +
                layout.n_transported() * system_bytes_per_cell(description, layout, {false, 0, 1}, load);
  return cells * per_cell + n_ranks * (libraries + whole_mesh_per_cell * static_cast<double>(n_trees));
}

/// Why the ranks cannot take a load; empty if they can.
std::string excess_of(const Case& description, const Load& load, double available) {
  const Shape shape = load.shape;
  const std::int64_t n_cells = load.n_cells;
  const Layout layout = layout_of(description, shape);
  // Trilinos numbers the unknowns of the coarse level, or of the whole face system if it is factorised.
  const bool is_direct = description.solver.linear == SolverSettings::Linear::direct;
  const double n_indices = static_cast<double>(n_cells) *
                           (is_direct ? layout.n_faces / 2. * layout.face_size : shape.dimension + 1);
  if (n_indices > std::numeric_limits<int>::max())
    return concatenate(n_cells, " cells need ", n_indices,
                       " indices in the linear solver, and 32 bits give 2.1e+09");

  const int degree = description.scheme.degree;
  const double n_dofs = static_cast<double>(n_cells) * dofs_per_cell(layout, shape, degree);
  if (n_dofs > std::numeric_limits<unsigned>::max())
    return concatenate(n_cells, " cells need ", n_dofs,
                       " indices in deal.II's DoFHandler, and 32 bits give 4.3e+09");

  if (const double needed = bytes_for(description, load); needed > available)
    return concatenate(n_cells, " cells of degree ", degree, " need about ", describe_bytes(needed),
                       " of memory, and there are ", describe_bytes(available),
                       "; use fewer cells, a lower degree or more machines");
  return {};
}

double memory_of_all(const Communicator& communicator) {
  return available_memory(communicator) * communicator.size();
}

void refuse_excess(const Case& description, const Load& load, const Communicator& communicator) {
  if (const std::string cause = excess_of(description, load, memory_of_all(communicator)); !cause.empty())
    description.mesh.section.refuse(description.mesh.is_box() ? "subdivisions" : "file", cause);
}

}  // namespace

double estimate_memory(const Case& description, Shape shape, std::int64_t n_cells, int n_ranks) {
  return bytes_for(description, load_of(description, shape, n_cells, n_ranks));
}

double estimate_memory(const Case& description, const Mesh& mesh) {
  return bytes_for(description, load_of(mesh));
}

void refuse_if_too_large(const Case& description, Shape shape, std::int64_t n_cells,
                         const Communicator& communicator) {
  refuse_excess(description, load_of(description, shape, n_cells, communicator.size()), communicator);
}

void refuse_if_too_large(const Case& description, const Mesh& mesh) {
  refuse_excess(description, load_of(mesh), mesh.communicator());
}

double most_adaptive_cells(const Case& description, const Mesh& mesh) {
  // Cells with split sides take more than others, and p4est adds cells to grade the mesh.
  const double margin = mesh.dimension() == 2 ? 1.5 : 2.5;
  const double available = memory_of_all(mesh.communicator());
  Load load = load_of(mesh);
  for (double n_cells = 1;; n_cells *= 1.05) {
    load.n_cells = std::llround(margin * 1.05 * n_cells);
    if (load.n_cells > Grid::max_cells || !excess_of(description, load, available).empty())
      return n_cells;
  }
}

bool has_room_for_direct(const Case& description, const Mesh& mesh) {
  Case factorized = description;
  factorized.solver.linear = SolverSettings::Linear::direct;
  return estimate_memory(factorized, mesh) < 0.7 * memory_of_all(mesh.communicator());
}

std::string describe_bytes(double bytes) {
  return concatenate(std::fixed, std::setprecision(1), bytes / 1e9, " GB");
}

}  // namespace atwood
