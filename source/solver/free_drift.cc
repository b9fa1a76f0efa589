#include "atwood/solver/free_drift.h"

#include "atwood/hho/solution.h"

namespace atwood {
namespace {

bool is_free(const Discretization& discretization, const Point& direction) {
  constexpr double largest_tilt = 1e-6;  // A mesher's round-off.
  const Vector3 along = Vector3::generate([&](int a) { return direction[a]; });
  bool is_held = false;
  for (int b = 0; b < discretization.n_batches(); ++b)
    for (const CellBatch::Face& face : discretization.batch(b).faces)
      if (face.boundary)
        is_held |= any_of(face.boundary->is_velocity + face.boundary->is_traction +
                              face.boundary->is_symmetry * abs(dot(face.normal, along)) >
                          largest_tilt);
  return !discretization.communicator().any(is_held);
}

}  // namespace

FreeDrift::FreeDrift(const Discretization& discretization, const Problem& problem)
    : discretization_(discretization) {
  const auto has_stress = [](const BoundaryCondition& condition) {
    return condition.slip_length || !condition.wind.is_zero();
  };
  if (discretization.mesh().is_curved() || problem.fluid.body_force.depends_on_velocity() ||
      problem.fluid.rotation != Point() ||
      std::any_of(problem.boundaries.begin(), problem.boundaries.end(), has_stress))
    return;
  for (const Point& direction : discretization.mesh().periodic_directions())
    if (is_free(discretization, direction))
      directions_.push_back(direction);
}

void FreeDrift::pin(BlockMatrix& matrix) const {
  if (!matrix.nodes().holds_pin())
    return;
  const Layout& layout = discretization_.layout();
  const int first = layout.face_velocity[0];
  double stiffness = 0;
  for (int a = 0; a < layout.dimension; ++a)
    stiffness = std::max(stiffness, matrix.entry(0, first + a, first + a));
  for (const Point& direction : directions_)
    for (int a = 0; a < layout.dimension; ++a)
      for (int b = 0; b < layout.dimension; ++b)
        matrix.add(0, first + a, first + b, stiffness * direction[a] * direction[b]);
}

void FreeDrift::balance(const State& base, double step, State& state) const {
  const Element& element = discretization_.element();
  const Layout::Range density = discretization_.layout().cell_density;
  const Formulation& form = discretization_.formulation();
  std::vector<Vector3> velocity(element.polynomials(element.velocity_degree).cell.n_modes());
  std::vector<Vector3> old_velocity = velocity;
  std::array<double, 4> sums{};  // The momentum in excess, and the mass that would carry it.
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    const CellBatch& batch = discretization_.batch(b);
    const Simd* rho = state.cells(b) + density.first;
    const Simd* old_rho = base.cells(b) + density.first;
    VelocityExpansion(element).expand(batch, state.cells(b), velocity.data());
    VelocityExpansion(element).expand(batch, base.cells(b), old_velocity.data());
    Vector3 excess{};
    for (int i = 0; i < density.size; ++i)
      excess += rho[i] * (velocity[i] - old_velocity[i]) + (rho[i] - old_rho[i]) * velocity[i];
    const Simd inertia = form.reference_density ? *form.reference_density : rho[0];
    if (form.reference_density)
      excess = inertia * (velocity[0] - old_velocity[0]);
    for (int a = 0; a < element.shape.dimension; ++a) {
      const Simd force =
          rho[0] * form.gravity[a] - form.ambient.gradient[a] + (batch.force.empty() ? 0 : batch.force[a]);
      sums[a] += reduce(batch.is_cell * batch.volume * (excess[a] - step * force));
    }
    sums[3] += reduce(batch.is_cell * batch.volume * inertia);
  }
  discretization_.communicator().sum(sums.data(), sums.size());

  Point shift;
  for (const Point& direction : directions_)
    shift = shift - dot(direction, {sums[0], sums[1], sums[2]}) / sums[3] * direction;
  add_uniform(shift, state);
}

void FreeDrift::add_uniform(const Point& velocity, State& state) const {
  const Layout& layout = discretization_.layout();
  const Table& to_unknowns = discretization_.element().velocity.adjoint;
  const Vector3 uniform = Vector3::generate([&](int a) { return velocity[a]; });
  std::vector<Simd> modes(discretization_.element().velocity.forward.n_rows(), Simd(0));
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    const CellBatch& batch = discretization_.batch(b);
    const Vector3 reference = batch.size * dot(uniform, batch.inverse);
    std::copy_n(&reference[0], layout.dimension, modes.begin());
    to_unknowns.add(modes.data(), state.cells(b));
  }
  for (int face = 0; face < static_cast<int>(discretization_.mesh().faces().size()); ++face)
    for (int a = 0; a < layout.dimension; ++a)
      state.face(face)[layout.face_velocity[0] + a] += velocity[a];
}

}  // namespace atwood
