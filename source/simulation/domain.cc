#include "atwood/simulation/domain.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "atwood/assembly/corrector.h"
#include "atwood/assembly/coverage.h"
#include "atwood/evolution/advice.h"
#include "atwood/implicit/split_corrector.h"
#include "atwood/input/text.h"
#include "atwood/mesh/wall_shapes.h"
#include "atwood/simulation/memory.h"

namespace atwood {

Domain::Domain(const Case& from, Grid grid, const Communicator& communicator)
    : description(from),
      mesh(std::move(grid), communicator,
           {from.scheme.degree, 1 + static_cast<int>(from.problem.tracers.size())}),
      problem(make_problem(from.problem, mesh.boundary_names(), mesh.boundary_numbers())),
      solver(from.solver) {
  if (solver.assembly == SolverSettings::Assembly::dealii)
    assembly::refuse_uncovered(mesh, problem, solver.assembly_origin);
  if (const std::string& misfit = mesh.forest().curves().misfit(); !misfit.empty() && !from.mesh.file.order)
    notices.add(misfit);
  const std::vector<WallShape> shapes = wall_shapes(mesh);
  for (std::size_t b = 0; b < shapes.size(); ++b) {
    problem.boundaries[b].normal_error = shapes[b].normal_error;
    if (problem.boundaries[b].type != BoundaryCondition::Type::symmetry)
      continue;
    const std::string wall = "The `symmetry` boundary " + quote(mesh.boundary_names()[b]);
    if (shapes[b].is_curved && from.scheme.degree > 0)
      problem.fluid.symmetric_stress.allow_for_curved_wall();
    if (shapes[b].is_curved && !problem.fluid.symmetric_stress)
      notices.add(wall +
                  " is curved, and so has friction under the laplacian stress. Use `fluid/stress = "
                  "automatic` and degree 1 or more.");
    if (shapes[b].is_polygon)
      notices.add(wall +
                  " is a polygon. If it stands for a curve, its corners brake the flow, and no finer "
                  "mesh mends that. Give the mesh curved cells: set `mesh/order = 2` or more for a "
                  ".geo script, or save the mesh with \"Mesh.ElementOrder = 2;\".");
  }
}

void Domain::fill(const StartSource& source, bool replaces_all) {
  view_.reset();
  integrator.reset();
  evolution.reset();
  flow.reset();
  flow = std::make_unique<DiscreteProblem>(mesh, problem, description.scheme, description.time, source,
                                           replaces_all);
  solver.has_room_for_direct = has_room_for_direct(description, mesh);
#ifdef __GLIBC__
  // The set-up has freed many small blocks, which large arrays cannot use again. But a mesh that adapts soon
  // wants its memory back, and the system is slow to give it.
  if (mesh.adaptive_levels() == 0) {
    malloc_trim(0);
  } else {
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
  }
#endif
}

void Domain::make_integrator(const FlowEvolution::Legacy& legacy) {
  const Corrector::Factory make_corrector = solver.assembly == SolverSettings::Assembly::dealii
                                                ? assembly::corrector_factory(flow->ranges()[0].field())
                                                : SplitCorrector::make;
  evolution =
      std::make_unique<FlowEvolution>(*flow, description.time, solver, notices, make_corrector, legacy);
  integrator = Integrator::make(*evolution, description.time, notices, description.output.interval);
}

DiscreteSolution Domain::solution() const {
  if (!integrator)
    throw std::logic_error("there is no solution before the run");
  DiscreteSolution present = flow->solution(integrator->rate(), integrator->progress().time);
  present.cell_pressures = evolution->system().corrector().cell_pressures();
  return present;
}

Solution Domain::solution_for_program() const {
  const DiscreteSolution present = solution();
  if (!view_)
    view_ = std::make_unique<Discretization>(present.space);
  return Solution::of(present, *view_);
}

void Domain::describe(std::ostream& log) const {
  static const std::array<std::array<const char*, 2>, 2> shapes{
      {{"quadrilaterals", "triangles"}, {"hexahedra", "tetrahedra"}}};
  const Shape shape = mesh.shape();
  const Layout& layout = flow->space().layout();
  const int n_ranks = mesh.communicator().size();
  const auto [lowest, highest] = flow->ranges()[0].interval();
  log << "Mesh: " << mesh.n_global_cells() << ' ' << shapes[shape.dimension - 2][shape.is_simplex ? 1 : 0]
      << " on " << n_ranks << (n_ranks == 1 ? " rank\n" : " ranks\n");
  if (mesh.is_curved())
    log << "  curved: "
        << mesh.communicator().sum(static_cast<double>(
               std::count_if(mesh.cells().begin(), mesh.cells().end(),
                             [](const Mesh::Cell& cell) { return cell.curve != nullptr; })))
        << '\n';
  if (mesh.adaptive_levels() > 0)
    log << "  refined from " << mesh.n_base_cells() << ", and adapting with up to " << mesh.adaptive_levels()
        << " levels\n";
  for (std::size_t b = 0; b < mesh.boundary_names().size(); ++b)
    log << "  boundary " << mesh.boundary_names()[b] << ": " << mesh.boundary_face_counts()[b] << " faces\n";
  log << "Unknowns: " << mesh.n_global_cells() * layout.cell_size << " in cells and "
      << mesh.n_global_faces() * layout.face_size << " on faces, at degree " << description.scheme.degree
      << "\nDensity: " << lowest << " to " << highest << '\n';
  for (int field = 1; field < layout.n_transported(); ++field)
    log << "Scalar " << layout.field_names[field] << ": " << flow->ranges()[field].interval()[0] << " to "
        << flow->ranges()[field].interval()[1]
        << (flow->ranges()[field].field().is_open_ended()
                ? " at first; its source or flux moves these bounds\n"
                : "\n");
  if (solver.assembly == SolverSettings::Assembly::dealii)
    log << "Assembly: deal.II\n";
  log << describe_forms(flow->model()) << "\nMemory: about "
      << describe_bytes(estimate_memory(description, mesh)) << std::endl;
}

}  // namespace atwood
