#include "atwood/implicit/free_drift.h"
#include "atwood/implicit/tuning.h"
#include "atwood/space/cell_modes.h"

namespace atwood {
namespace {

bool is_free(const Space& space, const Point& direction) {
  constexpr double largest_tilt = 1e-6;  // A mesher's round-off.
  const Vector3 along = Vector3::generate([&](int a) { return direction[a]; });
  bool is_held = false;
  for (int b = 0; b < space.n_batches(); ++b)
    for (const Batch::Face& face : space.batch(b).faces)
      if (face.boundary)
        is_held |= any_of(face.boundary->is_velocity + face.boundary->is_traction +
                              face.boundary->is_symmetry * abs(dot(face.normal, along)) >
                          largest_tilt);
  return !space.communicator().any(is_held);
}

}  // namespace

FreeDrift::FreeDrift(const Equations& equations) : space_(equations.space()), model_(equations.model()) {
  const Problem& problem = equations.problem();
  const auto has_stress = [](const BoundaryCondition& condition) {
    return condition.slip_length || !condition.wind.is_zero();
  };
  if (space_.mesh().is_curved() || problem.fluid.body_force.depends_on_velocity() ||
      problem.fluid.rotation != Point() ||
      std::any_of(problem.boundaries.begin(), problem.boundaries.end(), has_stress))
    return;
  for (const Point& direction : space_.mesh().periodic_directions())
    if (is_free(space_, direction))
      directions_.push_back(direction);
}

bool FreeDrift::may_start(const CellMeasures& flow, double step) const {
  if (directions_.empty())
    return false;
  const Mesh& mesh = space_.mesh();
  const Point extent = mesh.bounding_box()[1] - mesh.bounding_box()[0];
  const double length = *std::min_element(extent.begin(), extent.begin() + mesh.dimension());
  return flow.least_kinematic_viscosity() * step > tuning::drifting_viscous_number * length * length;
}

void FreeDrift::pin(BlockMatrix& matrix) const {
  if (!matrix.nodes().holds_pin())
    return;
  const Layout& layout = space_.layout();
  const int first = layout.face_velocity[0];
  double stiffness = 0;
  for (int a = 0; a < layout.dimension; ++a)
    stiffness = std::max(stiffness, matrix.entry(0, first + a, first + a));
  for (const Point& direction : directions_)
    for (int a = 0; a < layout.dimension; ++a)
      for (int b = 0; b < layout.dimension; ++b)
        matrix.add(0, first + a, first + b, stiffness * direction[a] * direction[b]);
}

void FreeDrift::balance(const EvaluatedStage& stage, State& state) const {
  const Element& element = space_.element();
  const Layout::Range density = space_.layout().cell_density;
  const Options& options = model_.options;
  std::vector<Vector3> velocity(element.polynomials(element.velocity_degree).cell.n_modes());
  std::vector<Vector3> old_velocity = velocity;
  std::array<double, 4> sums{};  // The momentum in excess, and the mass that would carry it.
  for (int b = 0; b < space_.n_batches(); ++b) {
    const Batch& batch = space_.batch(b);
    const Simd* rho = state.cells(b) + density.first;
    const Simd* old_rho = stage.base.cells(b) + density.first;
    VelocityExpansion(element).expand(batch, state.cells(b), velocity.data());
    VelocityExpansion(element).expand(batch, stage.base.cells(b), old_velocity.data());
    Vector3 excess{};
    for (int i = 0; i < density.size; ++i)
      excess += rho[i] * (velocity[i] - old_velocity[i]) + (rho[i] - old_rho[i]) * velocity[i];
    const Simd inertia = options.reference_density ? *options.reference_density : rho[0];
    if (options.reference_density)
      excess = inertia * (velocity[0] - old_velocity[0]);
    for (int a = 0; a < element.shape.dimension; ++a) {
      const Simd force = rho[0] * options.gravity[a] - model_.ambient.gradient[a] +
                         (stage.data().force(batch).empty() ? 0 : stage.data().force(batch)[a]);
      sums[a] += reduce(batch.is_cell * batch.volume * (excess[a] - stage.step * force));
    }
    sums[3] += reduce(batch.is_cell * batch.volume * inertia);
  }
  space_.communicator().sum(sums.data(), sums.size());

  Point shift;
  for (const Point& direction : directions_)
    shift = shift - dot(direction, {sums[0], sums[1], sums[2]}) / sums[3] * direction;
  add_uniform(shift, state);
}

void FreeDrift::add_uniform(const Point& velocity, State& state) const {
  const Layout& layout = space_.layout();
  const Table& to_unknowns = space_.element().velocity.adjoint;
  const Vector3 uniform = Vector3::generate([&](int a) { return velocity[a]; });
  std::vector<Simd> modes(space_.element().velocity.forward.n_rows(), Simd(0));
  for (int b = 0; b < space_.n_batches(); ++b) {
    const Batch& batch = space_.batch(b);
    const Vector3 reference = batch.size * dot(uniform, batch.inverse);
    std::copy_n(&reference[0], layout.dimension, modes.begin());
    to_unknowns.add(modes.data(), state.cells(b));
  }
  for (int face = 0; face < static_cast<int>(space_.mesh().faces().size()); ++face)
    for (int a = 0; a < layout.dimension; ++a)
      state.face(face)[layout.face_velocity[0] + a] += velocity[a];
}

}  // namespace atwood
