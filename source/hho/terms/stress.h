// Pressure, volume and viscosity.

#pragma once

#include "kernel.h"

namespace atwood {

/// p_F v . n and q_F u . n, with their boundary terms.
template <int dim>
void Kernel<dim>::add_pressure_and_volume(int f) {
  const Face& face = batch_->faces[f];
  const Vector n = normal(f);
  for (int m = 0; m < k_plus_1_.face.n_modes(); ++m) {
    const int entry = layout_.face_start(f) + layout_.face_pressure[m];
    by_c_traces_[f * n_trace_modes_ + m] += face.area * values_[entry] * n;
    result_[entry] = face.area * dot(c_trace(f)[m], n);
    if (face.boundary && terms_.body_force)
      result_[entry] -= face.area * face.boundary->is_velocity * face.boundary->normal_modes[m];
  }
  if (face.boundary && any_of(face.boundary->is_traction > 0))
    add_opening(f);
}

/// -q_F u_F . n - (traction + p_F n) . v_F.
template <int dim>
void Kernel<dim>::add_opening(int f) {
  const BoundaryData& boundary = *batch_->faces[f].boundary;
  const Simd area = boundary.is_traction * batch_->faces[f].area;
  const Simd has_data = terms_.body_force ? 1 : 0;
  const auto entry = [&](int m) { return layout_.face_start(f) + layout_.face_pressure[m]; };
  Simd* outflow = scalars(0);
  Vector* push = vectors(0);
  for (int m = 0; m < m_k_; ++m) {
    outflow[m] = dot(u_F(f, m), normal(f));
    push[m] = values_[entry(m)] * normal(f);
  }
  if (curvature_ != nullptr)
    turn_to_curved_opening(f, outflow, push);
  for (int m = 0; m < m_k_; ++m) {
    result_[entry(m)] -= area * outflow[m];
    by_v_F_mode(f, m) -= area * (has_data * leading<dim>(boundary.modes[m]) + push[m]);
  }
  // No face velocity has these degrees, so the traction sets the pressure.
  for (int m = m_k_; m < k_plus_1_.face.n_modes(); ++m)
    where(area > 0, result_[entry(m)]) = -area * (has_data * boundary.normal_modes[m] + values_[entry(m)]) /
                                         (form_.scales.density * form_.scales.velocity);
}

/// mu G u : G v + eta mu / h_F pi^k (u - u_F) . (v - v_F), with the reconstructed gradient G, and the
/// non-symmetric Nitsche terms for u_F = g on velocity faces and u_F . n = 0 on symmetry faces.
template <int dim>
void Kernel<dim>::add_viscosity() {
  Tensor* gradient = tensor_modes_.data();
  Tensor* stress = stress_.data();
  Vector* modes = vector_modes_.data();

  // The terms are linear, so those of one face's unknowns need no other jump.
  std::copy_n(grad_u_.data(), n_k_, gradient);
  for_chosen_faces([&](int f) {
    const Simd weight = penalty(f);
    for (int m = 0; m < m_k_; ++m) {
      modes[m] = u_F(f, m) - u_trace(f)[m];
      by_v_trace(f)[m] -= weight * modes[m];
      by_v_F_mode(f, m) += weight * modes[m];
    }
    viscous_fluxes_[f] = weight * modes[0];
    add_lifting(f, modes, gradient);
  });
  compute_stress(gradient, stress);

  bool has_boundary = false;
  for (int f = 0; f < layout_.n_faces; ++f)
    if (const BoundaryData* boundary = batch_->faces[f].boundary.get()) {
      Vector* held_stress = normal_stresses_.data();
      normal_stress(f, stress, held_stress);
      constrain(f, held_stress);
      for (int m = 0; m < m_k_; ++m)
        modes[m] = u_F(f, m) - leading<dim>(boundary->modes[m]);
      constrain(f, modes);
      for (int m = 0; m < m_k_; ++m)
        by_v_F_mode(f, m) += penalty(f) * modes[m] - batch_->faces[f].area * held_stress[m];
      if (terms_.of_face == Terms::all || terms_.of_face == f) {
        add_lifting(f, modes, gradient);
        has_boundary = true;
      }
    }
  if (has_boundary)
    compute_stress(gradient, stress);

  Vector* on_faces = normal_stresses_.data();
  for (int f = 0; f < layout_.n_faces; ++f)
    normal_stress(f, stress, on_faces + f * m_k_);
  if (batch_->has_split_sides())
    SplitSides<Vector>::spread(*batch_, k_, on_faces);
  for (int f = 0; f < n_faces_; ++f) {
    viscous_fluxes_[f] += batch_->faces[f].area * on_faces[f * m_k_];
    for (int m = 0; m < m_k_; ++m) {
      const Vector force = batch_->faces[f].area * on_faces[f * m_k_ + m];
      by_v_trace(f)[m] -= force;
      by_v_F_mode(f, m) += force;
    }
  }
  // G misses the highest modes of a hypercube's velocity gradient, so they are held on their own.
  for (int i = 0; i < gradient_space_.cell.n_modes(); ++i)
    stress[i] = i < n_k_ ? batch_->volume * stress[i] : batch_->volume * batch_->viscosity * grad_u_[i];
  Operators::add_test_gradient(*batch_, velocity_space_, stress, by_v_);
}

/// Leaves what a boundary prescribes of a vector's modes: all, its normal part, or nothing.
template <int dim>
void Kernel<dim>::constrain(int f, Vector* modes) {
  const BoundaryData& boundary = *batch_->faces[f].boundary;
  Vector* normal_parts = vectors(4);
  const bool is_curved = curvature_ != nullptr && any_of(boundary.is_symmetry > 0);
  for (int m = 0; m < m_k_; ++m)
    normal_parts[m] = is_curved ? modes[m] : dot(modes[m], normal(f)) * normal(f);
  if (is_curved)
    on_curved_wall(f, normal_parts, true);
  for (int m = 0; m < m_k_; ++m)
    modes[m] = boundary.is_velocity * modes[m] + boundary.is_symmetry * normal_parts[m];
}

/// Times the area.
template <int dim>
Simd Kernel<dim>::penalty(int f) const {
  return layout_.n_faces * batch_->viscosity * batch_->faces[f].area / batch_->faces[f].penalty_length;
}

/// Adds the tensor of degree k that stands in the cell for n (x) jump on the face.
template <int dim>
void Kernel<dim>::add_lifting(int f, const Vector* jump, Tensor* gradient) {
  Vector* lifted = vectors(0);
  if (batch_->faces[f].part) {
    std::fill_n(lifted, n_k_, Vector{});
    test_trace(*batch_, k_, f, jump, lifted);
  } else {
    k_.traces[f].adjoint.apply(jump, lifted);
  }
  const Vector direction = batch_->faces[f].area / batch_->volume * normal(f);
  for (int i = 0; i < n_k_; ++i)
    gradient[i] += outer(direction, lifted[i]);
}

/// pi^k of mu G, or of mu (G + G^T).
template <int dim>
void Kernel<dim>::compute_stress(const Tensor* gradient, Tensor* stress) {
  const bool is_constant = batch_->point_viscosity.empty();
  const auto law = [&](const Simd& mu, const Tensor& g) {
    return mu * (form_.has_symmetric_stress ? g + transpose(g) : g);
  };
  if (is_constant && curvature_ == nullptr) {
    for (int i = 0; i < n_k_; ++i)
      stress[i] = law(batch_->viscosity, gradient[i]);
    return;
  }
  k_.cell.evaluate(gradient, tensors_.data());
  for (int q = 0; q < n_points_; ++q) {
    const Simd& mu = is_constant ? batch_->viscosity : batch_->point_viscosity[q];
    tensors_[q] = curvature_ == nullptr ? law(mu, tensors_[q])
                                        : carried_flux(q, law(mu, true_gradient(q, tensors_[q])));
  }
  k_.cell.project(tensors_.data(), stress);
}

/// The modes of n . stress on a whole side.
template <int dim>
void Kernel<dim>::normal_stress(int f, const Tensor* stress, Vector* modes) {
  Vector* in_cell = vectors(0);
  const Vector direction = normal(f);
  for (int i = 0; i < n_k_; ++i)
    in_cell[i] = dot(direction, stress[i]);
  k_.traces[f].forward.apply(in_cell, modes);
}

}  // namespace atwood
