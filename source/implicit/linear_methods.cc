#include "atwood/implicit/linear_methods.h"

#include "atwood/condense/coarse_space.h"
#include "atwood/implicit/tuning.h"

namespace atwood {
namespace {

using Kind = FaceSolver::Method::Kind;

/// Takes a cell's viscous or diffusive number to that of the polynomials' finest scale.
double fineness(const Space& space) {
  const Shape shape = space.element().shape;
  return std::pow((space.element().degree + 1.) / (shape.is_simplex ? shape.dimension : 1), 2);
}

Kind multigrid_kind(const Mesh& mesh, const SolverSettings& settings, int most_faces) {
  const bool direct_is_quicker = mesh.dimension() == 2 &&
                                 mesh.communicator().size() <= tuning::most_ranks_for_direct &&
                                 mesh.n_global_faces() <= most_faces;
  const bool is_direct = settings.coarse == SolverSettings::Coarse::automatic
                             ? direct_is_quicker
                             : settings.coarse == SolverSettings::Coarse::direct;
  return is_direct ? Kind::multigrid_over_direct : Kind::multigrid_over_algebraic;
}

void add_diffusing_fields(const CellMeasures& flow, const Selection& unknowns, FaceSolver::Method& method) {
  const Space& space = flow.space;
  const Layout& layout = space.layout();
  int first_mode = layout.face_ranges(unknowns)[0].size;
  for (int field = unknowns.first_field; field < layout.end_field(unknowns); ++field) {
    if (flow.model.traits(field).diffuses)
      add_vertex_field(space.element(), first_mode, method);
    first_mode += layout.face_density.size;
  }
}

FaceSolver::Method flow_method(const CellMeasures& flow, const SolverSettings& settings,
                               const Selection& unknowns, double step, bool has_struggled) {
  const Space& space = flow.space;
  // While inertia dominates, the smoother copes with the velocity, and only the pressure needs a coarse
  // level. Viscosity takes over first at the finest scale of the polynomials.
  const double viscous_number = flow.viscous_rate() * step;
  const bool couples_far = viscous_number > tuning::far_viscous_number ||
                           courant_rate(space, flow.state) * step > tuning::far_courant_number;
  const bool has_diffusion = flow.diffusive_rate(unknowns) > 0;
  const bool needs_velocity =
      couples_far || has_diffusion || fineness(space) * viscous_number > tuning::far_viscous_number;

  const Kind kind = multigrid_kind(space.mesh(), settings,
                                   couples_far ? tuning::most_faces_if_far : tuning::most_faces_if_near);
  if (has_struggled && kind == Kind::multigrid_over_direct && has_diffusion)
    return {Kind::direct, 0};
  if (has_struggled && kind == Kind::multigrid_over_direct && needs_velocity)
    return {kind, space.layout().face_flow_size(std::min(1, space.element().degree))};
  FaceSolver::Method method = vertex_multigrid(space.element(), kind, needs_velocity);
  add_diffusing_fields(flow, unknowns, method);
  return method;
}

FaceSolver::Method transport_method(const CellMeasures& flow, const SolverSettings& settings,
                                    const Selection& unknowns, double step, bool has_struggled) {
  const Space& space = flow.space;
  const Mesh& mesh = space.mesh();
  const double courant_number = courant_rate(space, flow.state) * step;
  const double diffusive_number = fineness(space) * flow.diffusive_rate(unknowns) * step;
  const bool travels_far = courant_number > tuning::swept_courant_number && courant_number > diffusive_number;
  if (mesh.dimension() == 2 && (travels_far || has_struggled))
    return {Kind::direct, 0};
  if (diffusive_number < tuning::far_diffusive_number || travels_far)
    return {Kind::smoother, 0};
  FaceSolver::Method method{multigrid_kind(mesh, settings, tuning::most_faces_if_near)};
  method.is_saddle_point = false;
  add_diffusing_fields(flow, unknowns, method);
  return method;
}

}  // namespace

bool allows_lean_matrix(const SolverSettings& settings, int dimension, double aspect_ratio) {
  return dimension == 3 && settings.linear != SolverSettings::Linear::direct &&
         settings.coarse != SolverSettings::Coarse::direct &&
         FaceSolver::never_falls_back(dimension, aspect_ratio);
}

bool allows_lean_matrix(const SolverSettings& settings, const Mesh& mesh) {
  return allows_lean_matrix(settings, mesh.dimension(), mesh.aspect_ratio());
}

FaceSolver::Method linear_method(const CellMeasures& flow, const SolverSettings& settings,
                                 const Selection& unknowns, double step, bool has_struggled) {
  if (settings.linear == SolverSettings::Linear::direct)
    return {Kind::direct, 0};
  return (unknowns.has_flow ? flow_method : transport_method)(flow, settings, unknowns, step, has_struggled);
}

}  // namespace atwood
