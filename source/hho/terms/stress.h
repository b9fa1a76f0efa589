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
    const Simd p_F = values_[entry];
    Simd by_q_F = dot(u_trace(f)[m], n);
    by_v_trace(f)[m] += face.area * p_F * n;
    if (face.boundary) {
      const Simd& is_traction = face.boundary->is_traction;
      const Vector data = Simd(terms_.body_force ? 1 : 0) * leading<dim>(face.boundary->modes[m]);
      by_q_F -= face.boundary->is_velocity * dot(data, n);
      if (m < m_k_) {
        by_q_F -= is_traction * dot(u_F(f, m), n);
        by_v_F_mode(f, m) -= is_traction * face.area * (data + p_F * n);
      } else {
        // No face velocity has this degree, so the traction sets the pressure.
        where(is_traction > 0, by_q_F) =
            -(dot(data, n) + p_F) / (form_.scales.density * form_.scales.velocity);
      }
    }
    result_[entry] = face.area * by_q_F;
  }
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
      const auto constrained = [&, n = normal(f)](const Vector& vector) {
        return boundary->is_velocity * vector + boundary->is_symmetry * dot(vector, n) * n;
      };
      normal_stress(f, stress, modes);
      for (int m = 0; m < m_k_; ++m) {
        const Vector mismatch = constrained(u_F(f, m) - leading<dim>(boundary->modes[m]));
        by_v_F_mode(f, m) += penalty(f) * mismatch - batch_->faces[f].area * constrained(modes[m]);
        modes[m] = mismatch;
      }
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
  Operators::add_test_gradient(*batch_, velocity_space_, stress, by_v_.data());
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
  const Simd factor = is_constant ? batch_->viscosity : 1;
  for (int i = 0; i < n_k_; ++i)
    stress[i] = factor * (form_.has_symmetric_stress ? gradient[i] + transpose(gradient[i]) : gradient[i]);
  if (is_constant)
    return;
  k_.cell.evaluate(stress, tensors_.data());
  for (int q = 0; q < n_points_; ++q)
    tensors_[q] = batch_->point_viscosity[q] * tensors_[q];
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
