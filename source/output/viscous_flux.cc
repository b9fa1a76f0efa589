#include "atwood/output/viscous_flux.h"

#include "atwood/output/calculus.h"

namespace atwood {

ViscousFlux::ViscousFlux(const Discretization& discretization)
    : discretization_(discretization),
      element_(discretization.element()),
      space_(element_.polynomials(element_.degree)),
      jump_(element_.polynomials(element_.velocity_degree).face.n_modes()),
      in_cell_(space_.cell.n_modes()),
      tensor_(space_.cell.n_modes()),
      at_points_(element_.cell_quadrature.size()),
      fluxes_(element_.shape.n_faces()) {}

const std::vector<Vector3>& ViscousFlux::compute(const CellBatch& batch, const CellModes& modes,
                                                 const Simd* faces) {
  const Layout& layout = discretization_.layout();
  std::copy_n(modes.gradient.begin(), tensor_.size(), tensor_.begin());
  for (int f = 0; f < layout.n_faces; ++f, faces += layout.face_size) {
    fluxes_[f] = find_jump(batch, modes, f, faces);
    space_.traces[f].adjoint.apply(jump_.data(), in_cell_.data());
    const Vector3 direction = batch.faces[f].area / batch.volume * batch.faces[f].normal;
    for (std::size_t i = 0; i < tensor_.size(); ++i)
      tensor_[i] += outer(direction, in_cell_[i]);
  }
  turn_gradient_into_stress(batch);
  for (int f = 0; f < layout.n_faces; ++f) {
    for (std::size_t i = 0; i < tensor_.size(); ++i)
      in_cell_[i] = dot(batch.faces[f].normal, tensor_[i]);
    space_.traces[f].forward.apply(in_cell_.data(), jump_.data());
    fluxes_[f] += batch.faces[f].area * jump_[0];
  }
  return fluxes_;
}

Vector3 ViscousFlux::find_jump(const CellBatch& batch, const CellModes& modes, int f, const Simd* unknowns) {
  const Layout& layout = discretization_.layout();
  const CellBatch::Face& face = batch.faces[f];
  const auto face_velocity = [&](int m) {
    return Vector3::generate(
        [&](int a) { return a < layout.dimension ? unknowns[layout.face_velocity[m] + a] : 0; });
  };
  element_.polynomials(element_.velocity_degree).traces[f].forward.apply(modes.velocity.data(), jump_.data());
  for (int m = 0; m < space_.face.n_modes(); ++m)
    jump_[m] = face_velocity(m) - jump_[m];
  const Vector3 penalty = layout.n_faces * batch.viscosity * face.area / face.penalty_length * jump_[0];

  for (int m = 0; face.boundary && m < space_.face.n_modes(); ++m) {
    const Vector3 mismatch = face_velocity(m) - face.boundary->modes[m];
    jump_[m] += face.boundary->is_velocity * mismatch +
                face.boundary->is_symmetry * dot(mismatch, face.normal) * face.normal;
  }
  return penalty;
}

void ViscousFlux::turn_gradient_into_stress(const CellBatch& batch) {
  const bool is_constant = batch.point_viscosity.empty();
  for (Tensor3& mode : tensor_)
    mode = (is_constant ? batch.viscosity : 1) * unit_stress(discretization_.formulation(), mode);
  if (is_constant)
    return;
  space_.cell.evaluate(tensor_.data(), at_points_.data());
  for (std::size_t q = 0; q < at_points_.size(); ++q)
    at_points_[q] = batch.point_viscosity[q] * at_points_[q];
  space_.cell.project(at_points_.data(), tensor_.data());
}

}  // namespace atwood
