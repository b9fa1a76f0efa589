// Diffusion and its boundary conditions. Here rho stands for any transported field.

#pragma once

#include "kernel.h"

namespace atwood {

/// D G rho . G z, with the reconstructed gradient G, and a penalty on the jumps that G does not explain.
template <int dim>
void Kernel<dim>::add_diffusion(int field) {
  Simd* by_modes = diffuse(field);
  Simd* by_jumps = by_modes + n_k_;
  Simd* by_z = cell_field(result_, field);
  for (int f = 0; f < n_faces_; ++f) {
    Simd* by_z_F = face_field(result_, field, f);
    for (int m = 0; m < m_k_; ++m) {
      by_z_F[m] += by_jumps[f * m_k_ + m];
      by_jumps[f * m_k_ + m] *= -1;
    }
    if (batch_->faces[f].boundary)
      impose_condition(field, f, by_z_F);
  }
  for (int i = 0; i < n_k_; ++i)
    by_z[i] += by_modes[i];
  test_traces(*batch_, k_, by_jumps, by_z);
}

/// Returns what multiplies the modes of z, then those of z_F - z on each face. Leaves the modes of D G rho in
/// vector_modes_.
template <int dim>
Simd* Kernel<dim>::diffuse(int field) {
  if (!diffusion_)
    diffusion_ = diffusion_operator(element_.shape, element_.degree);
  const CellBatch::Field& data = batch_->fields[field];
  Simd* modes = diffusion_modes_.data();
  std::copy_n(cell_field(values_, field), n_k_, modes);
  for (int f = 0; f < n_faces_; ++f) {
    const Simd* rho_F = face_values(field, f);
    for (int m = 0; m < m_k_; ++m)
      modes[n_k_ + f * m_k_ + m] = rho_F[m] - rho_trace(field, f)[m];
  }
  // Of a split side it sees only the projection. The finer cells hold the rest.
  if (batch_->has_split_sides()) {
    weigh_by_shares(modes + n_k_);
    SplitSides<Simd>::collect(*batch_, k_, modes + n_k_);
  }
  diffusion_->forward.apply(modes, diffusion_terms_.data());

  auto* gradient = reinterpret_cast<Vector*>(diffusion_terms_.data());
  Vector* flux = vector_modes_.data();
  const Tensor inverse = leading<dim>(batch_->inverse);
  const Simd factor = data.point_diffusivity.empty() ? data.diffusivity : 1;
  for (int i = 0; i < n_k_; ++i)
    flux[i] = factor * multiply(inverse, gradient[i]);
  if (!data.point_diffusivity.empty() || curvature_ != nullptr) {
    Vector* values = vectors(0);
    k_.cell.evaluate(flux, values);
    for (std::size_t q = 0; q < data.point_diffusivity.size(); ++q)
      values[q] = data.point_diffusivity[q] * values[q];
    for (int q = 0; curvature_ != nullptr && q < n_points_; ++q)
      values[q] = carried_flux(q, true_gradient(q, values[q]));
    k_.cell.project(values, flux);
  }
  for (int i = 0; i < n_k_; ++i)
    gradient[i] = batch_->volume * dot(flux[i], inverse);
  for (int f = 0; f < layout_.n_faces; ++f) {
    const Simd& side_per_volume = batch_->faces[f].side_per_volume;
    const Simd weight = jump_penalty_ * data.diffusivity * batch_->volume * side_per_volume * side_per_volume;
    for (int m = 0; m < m_k_; ++m)
      diffusion_terms_[n_k_ * dim + f * m_k_ + m] *= weight;
  }
  diffusion_->adjoint.apply(diffusion_terms_.data(), modes);
  if (batch_->has_split_sides()) {
    SplitSides<Simd>::spread(*batch_, k_, modes + n_k_);
    weigh_by_shares(modes + n_k_);
  }
  return modes;
}

template <int dim>
void Kernel<dim>::weigh_by_shares(Simd* on_faces) const {
  for (int f = 0; f < n_faces_; ++f)
    for (int m = 0; batch_->faces[f].part && m < m_k_; ++m)
      on_faces[f * m_k_ + m] *= batch_->faces[f].part->share;
}

/// Adds a given flux to the modes of a boundary face's equation, or replaces it by that for a given value.
template <int dim>
void Kernel<dim>::impose_condition(int field, int f, Simd* by_z_F) {
  const Face& face = batch_->faces[f];
  const BoundaryData::Diffusion& given = face.boundary->diffusion[field];
  const Simd weight = value_weight(field, f);
  for (int m = 0; m < m_k_; ++m) {
    if (terms_.body_force)
      by_z_F[m] += face.area * given.modes[m];
    where(given.has_value > 0, by_z_F[m]) = weight * (face_field(values_, field, f)[m] - given.modes[m]);
  }
}

/// The same terms at the points of a face, with a bound on their slope.
template <int dim>
void Kernel<dim>::add_face_diffusion(int field, int f, const Simd* by_jump, Simd* by_z_F, Simd* slope) {
  Simd* modes = scalar_modes_.data();
  std::copy_n(by_jump, m_k_, modes);
  const Face& face = batch_->faces[f];
  if (face.boundary)
    impose_condition(field, f, modes);
  Simd* values = scalars(0);
  k_.face.evaluate(modes, values);
  const Simd has_value = face.boundary ? face.boundary->diffusion[field].has_value : 0;
  const Simd weight = has_value * value_weight(field, f) + (1 - has_value) * stiffness(field, f);
  for (int q = 0; q < n_face_points_; ++q) {
    by_z_F[q] = (1 - has_value) * by_z_F[q] + values[q];
    slope[q] = (1 - has_value) * slope[q] + weight;
  }
}

/// The modes that the cell sees: the boundary's own where it gives a value, so that the system stays
/// symmetric.
template <int dim>
const Simd* Kernel<dim>::face_values(int field, int f) {
  const Simd* unknowns = face_field(values_, field, f);
  const BoundaryData* boundary = batch_->faces[f].boundary.get();
  if (boundary == nullptr || !form_.fields[field].diffuses)
    return unknowns;
  const BoundaryData::Diffusion& given = boundary->diffusion[field];
  for (int m = 0; m < m_k_; ++m) {
    seen_face_[m] = unknowns[m];
    where(given.has_value > 0, seen_face_[m]) = given.modes[m];
  }
  return seen_face_.data();
}

/// The diffusivity times the face's area, over the cell's depth behind it.
template <int dim>
Simd Kernel<dim>::conductance(int field, int f) const {
  return batch_->fields[field].diffusivity * batch_->faces[f].area * batch_->faces[f].side_per_volume;
}

/// Bounds a face's own entries of the diffusion. On a simplex, the penalty of every face sees its jump.
template <int dim>
Simd Kernel<dim>::stiffness(int field, int f) const {
  Simd largest = conductance(field, f);
  for (int other = 0; element_.shape.is_simplex && other < layout_.n_faces; ++other)
    largest = larger(largest, conductance(field, other));
  return (element_.degree + 1) * (element_.degree + 1) * conductance(field, f) + jump_penalty_ * largest;
}

/// Makes the equation for a given value as large as its neighbours'.
template <int dim>
Simd Kernel<dim>::value_weight(int field, int f) const {
  return stiffness(field, f) +
         batch_->faces[f].area * (cell_speed_ + speed_floor * 1e-6 * form_.scales.velocity);
}

}  // namespace atwood
