#include "atwood/space/cell_modes.h"

#include <algorithm>

#include "atwood/base/dense.h"
#include "atwood/space/curvature.h"

namespace atwood {

namespace {

/// In the straight cell.
void differentiate(const Element& element, const Batch& batch, const std::vector<Vector3>& velocity,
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

void VelocityExpansion::expand(const Batch& batch, const Simd* unknowns, Vector3* modes) const {
  expand_carried(batch, unknowns, modes);
  if (!batch.curvature)
    return;
  std::vector<Vector3> values(element_.cell_quadrature.size());
  bend_velocity<3>(*batch.curvature, element_.polynomials(element_.velocity_degree).cell, modes,
                   values.data(), modes);
}

void VelocityExpansion::expand_carried(const Batch& batch, const Simd* unknowns, Vector3* modes) const {
  // The reference components arrive packed, and are spread out from the back.
  const int dimension = element_.shape.dimension;
  Simd* packed = &modes[0][0];
  element_.velocity.forward.apply(unknowns, packed);
  for (int i = element_.velocity.forward.n_rows() / dimension - 1; i >= 0; --i)
    modes[i] = multiply(
        batch.piola, Vector3::generate([&](int a) { return a < dimension ? packed[i * dimension + a] : 0; }));
}

void VelocityExpansion::test(const Batch& batch, Vector3* modes, Simd* moments) const {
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

void VelocityExpansion::fit(const Batch& batch, std::vector<Vector3> modes, Simd* unknowns) const {
  const int n = element_.velocity.adjoint.n_rows();
  std::vector<Simd> moments(n);
  test(batch, modes.data(), moments.data());

  std::vector<Simd> mass(static_cast<std::size_t>(n) * n);
  for (std::ptrdiff_t i = 0; i < n; ++i) {
    std::vector<Simd> unit(n, Simd(0));
    unit[i] = 1;
    expand(batch, unit.data(), modes.data());
    test(batch, modes.data(), &mass[i * n]);
  }
  invert(mass.data(), n, n);
  std::fill_n(unknowns, n, Simd(0));
  for (std::ptrdiff_t i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      unknowns[i] += mass[i * n + j] * moments[j];
}

void get_modes(const Space& space, const State& state, int batch, CellModes& modes) {
  const Element& element = space.element();
  const Polynomials& polynomials = element.polynomials(element.velocity_degree);
  modes.velocity.resize(polynomials.cell.n_modes());
  VelocityExpansion(element).expand(space.batch(batch), state.cells(batch), modes.velocity.data());

  const Batch& cells = space.batch(batch);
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

  const Layout::Range density = space.layout().cell_density;
  modes.density.assign(state.cells(batch) + density.first, state.cells(batch) + density.first + density.size);
}

}  // namespace atwood
