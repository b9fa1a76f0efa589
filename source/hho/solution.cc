#include "atwood/hho/solution.h"

#include "atwood/hho/ambient_pressure.h"
#include "atwood/hho/curvature.h"
#include "atwood/hho/problem_data.h"

namespace atwood {

namespace {

/// In the straight cell.
void differentiate(const Element& element, const CellBatch& batch, const std::vector<Vector3>& velocity,
                   std::vector<Tensor3>& gradient) {
  const Table& table = element.polynomials(element.velocity_degree).gradient.forward;
  const int dimension = element.shape.dimension;
  gradient.resize(table.n_rows() / dimension);
  Vector3* packed = &gradient[0][0];
  table.apply(velocity.data(), packed);
  for (int i = static_cast<int>(gradient.size()) - 1; i >= 0; --i)
    gradient[i] = multiply(batch.inverse, Tensor3::generate([&](int a) {
                             return a < dimension ? packed[i * dimension + a] : Vector3{};
                           }));
}

}  // namespace

void VelocityExpansion::expand(const CellBatch& batch, const Simd* unknowns, Vector3* modes) const {
  expand_carried(batch, unknowns, modes);
  if (!batch.curvature)
    return;
  std::vector<Vector3> values(element_.cell_quadrature.size());
  bend_velocity<3>(*batch.curvature, element_.polynomials(element_.velocity_degree).cell, modes,
                   values.data(), modes);
}

void VelocityExpansion::expand_carried(const CellBatch& batch, const Simd* unknowns, Vector3* modes) const {
  // The reference components arrive packed, and are spread out from the back.
  const int dimension = element_.shape.dimension;
  Simd* packed = &modes[0][0];
  element_.velocity.forward.apply(unknowns, packed);
  for (int i = element_.velocity.forward.n_rows() / dimension - 1; i >= 0; --i)
    modes[i] = multiply(
        batch.piola, Vector3::generate([&](int a) { return a < dimension ? packed[i * dimension + a] : 0; }));
}

void VelocityExpansion::test(const CellBatch& batch, Vector3* modes, Simd* moments) const {
  if (batch.curvature) {
    const Transform& transform = element_.polynomials(element_.velocity_degree).cell;
    std::vector<Vector3> values(element_.cell_quadrature.size());
    test_bent_velocity<3>(*batch.curvature, transform, modes, values.data());
    transform.project(values.data(), modes);
  }
  const int dimension = element_.shape.dimension;
  Simd* packed = &modes[0][0];
  for (std::ptrdiff_t i = 0; i < element_.velocity.forward.n_rows() / dimension; ++i) {
    const Vector3 reference = dot(modes[i], batch.piola);
    std::copy_n(&reference[0], dimension, packed + i * dimension);
  }
  element_.velocity.adjoint.apply(packed, moments);
}

void Solution::get_modes(int batch, CellModes& modes) const {
  const Element& element = discretization.element();
  const Polynomials& space = element.polynomials(element.velocity_degree);
  modes.velocity.resize(space.cell.n_modes());
  VelocityExpansion(element).expand(discretization.batch(batch), state.cells(batch), modes.velocity.data());

  const CellBatch& cells = discretization.batch(batch);
  differentiate(element, cells, modes.velocity, modes.gradient);
  if (cells.curvature) {
    const Transform& transform = element.polynomials(element.velocity_degree - 1).cell;
    std::vector<Tensor3> values(element.cell_quadrature.size());
    transform.evaluate(modes.gradient.data(), values.data());
    for (std::size_t q = 0; q < values.size(); ++q)
      values[q] = multiply(cells.curvature->points[q].inverse, values[q]);
    transform.project(values.data(), modes.gradient.data());
    modes.carried_velocity.resize(modes.velocity.size());
    VelocityExpansion(element).expand_carried(cells, state.cells(batch), modes.carried_velocity.data());
    differentiate(element, cells, modes.carried_velocity, modes.carried_gradient);
  }

  const Layout::Range density = discretization.layout().cell_density;
  modes.density.assign(state.cells(batch) + density.first, state.cells(batch) + density.first + density.size);
}

void Solution::update_data() const {
  if (data != nullptr)
    data->update(time, solved_state());
}

Pressure::Pressure(const Solution& solution, bool is_closed)
    : layout_(solution.discretization.layout()),
      faces_(solution.state),
      n_modes_(solution.discretization.layout().cell_density.size),
      modes_(solution.discretization.n_batches() * n_modes_) {
  const Discretization& discretization = solution.discretization;
  solution.update_data();
  add_ambient_pressure(discretization, 1, faces_);
  AmbientModes ambient(discretization.formulation().ambient, discretization.mesh().shape(),
                       discretization.element().degree);
  LocalState local = discretization.make_local();
  std::array<double, 2> integral_and_volume{};
  for (int b = 0; b < discretization.n_batches(); ++b) {
    discretization.gather(b, Unknowns::flow, solution.solved_state(), solution.rate, local);
    discretization.weak_form().cell_pressure(local, &modes_[b * n_modes_]);
    for (int lane = 0; lane < lanes; ++lane) {
      const Mesh::Cell& cell = discretization.mesh().cells()[local.batch->cell(lane)];
      const std::vector<double>& own = ambient(cell, AffineMap::identity(cell.map.shape));
      for (std::size_t m = 0; m < std::min(n_modes_, own.size()); ++m)
        lanes_of(modes_[b * n_modes_ + m])[lane] += own[m];
    }
    const Simd volume = local.batch->is_cell * local.batch->true_volume;
    integral_and_volume[0] += reduce(volume * local.batch->mean(&modes_[b * n_modes_]));
    integral_and_volume[1] += reduce(volume);
  }
  if (!is_closed)
    return;
  discretization.communicator().sum(integral_and_volume.data(), 2);
  mean_ = integral_and_volume[0] / integral_and_volume[1];
  for (std::size_t i = 0; i < modes_.size(); i += n_modes_)
    modes_[i] -= mean_;
}

double Pressure::face_mode(int face, int mode) const {
  return faces_.face(face)[layout_.face_pressure[mode]] - (mode == 0 ? mean_ : 0);
}

}  // namespace atwood
