// Weight, body forces, wind and friction.

#pragma once

#include "kernel.h"

namespace atwood {

/// -(rho g + f - grad p_ambient) . v.
template <int dim>
void Kernel<dim>::add_forces() {
  // The weight, and the uniform force that holds a mean velocity.
  Vector* weight = vector_modes_.data();
  const int n_modes = terms_.weight ? n_k_ : 0;
  for (int i = 0; i < n_modes; ++i)
    weight[i] = Vector::generate([&](int a) {
      return density(values_)[i] * form_.gravity[a] -
             (i == 0 ? form_.ambient.gradient[a] - (terms_.body_force ? form_.driving_force[a] : 0) : 0);
    });
  if (curvature_ != nullptr && terms_.weight) {
    k_.cell.evaluate(weight, vectors(0));
    add_curved_force(vectors(0));
  }
  for (int i = 0; curvature_ == nullptr && i < n_modes; ++i)
    by_c_[i] -= batch_->volume * weight[i];
  if (terms_.body_force && !batch_->force.empty())
    for (int i = 0; i < n_velocity_modes_; ++i)
      by_c_[i] -= batch_->volume * as_vector(batch_->force.data(), i * dim);

  if (!terms_.body_force && !batch_->force_slopes.empty()) {
    Vector* force = respond(batch_->force_slopes, vectors(1));
    if (curvature_ != nullptr)
      return add_curved_force(force);
    for (int q = 0; q < n_points_; ++q)
      force[q] = -batch_->volume * force[q];
    velocity_space_.cell.add_projection(force, by_v_);
  }
}

/// The linear part of a force or a source, at the points.
template <int dim>
auto Kernel<dim>::respond(const std::vector<Slope>& slopes, Vector* values) -> Vector* {
  Vector* u = vectors(0);
  Simd* field = scalars(0);
  if (slopes[0].argument < Slope::first_field)
    velocity_space_.cell.evaluate(u_, u);
  std::fill_n(values, n_points_, Vector{});
  for (const auto& [argument, slope] : slopes) {
    if (argument >= Slope::first_field)
      k_.cell.evaluate(cell_field(values_, argument - Slope::first_field), field);
    for (int q = 0; q < n_points_; ++q)
      values[q] += (argument < dim ? u[q][argument] : field[q]) * leading<dim>(slope[q]);
  }
  return values;
}

/// The weight of -time (u . grad rho), with the jumps of rho at the faces.
template <int dim>
void Kernel<dim>::add_buoyancy_response() {
  Simd* gain = scalars(3);
  project_mass_gain(gain);
  for (int i = 0; i < n_k_; ++i)
    for (int a = 0; a < dim; ++a)
      by_v_[i][a] -= *terms_.buoyancy_time * batch_->volume * form_.gravity[a] * gain[i];
}

/// -traction . v_F + mu / slip length u_F . v_F along symmetry faces.
template <int dim>
void Kernel<dim>::add_sliding_stress(int f) {
  const Face& face = batch_->faces[f];
  const BoundaryData& boundary = *face.boundary;
  for (int m = 0; terms_.body_force && !boundary.wind.empty() && m < m_k_; ++m)
    by_v_F_mode(f, m) -= face.area * leading<dim>(boundary.wind[m]);
  if (boundary.inverse_slip.empty())
    return;
  Simd* mu = scalars(0);
  std::fill_n(mu, n_face_points_, batch_->viscosity);
  if (!batch_->point_viscosity.empty()) {
    k_.cell.project(batch_->point_viscosity.data(), scalar_modes_.data());
    k_.traces[f].forward.apply(scalar_modes_.data(), scalars(1));
    k_.face.evaluate(scalars(1), mu);
  }
  Vector* modes = vectors(0);
  Vector* values = vectors(1);
  for (int m = 0; m < m_k_; ++m)
    modes[m] = curvature_ != nullptr ? u_F(f, m) : u_F(f, m) - dot(u_F(f, m), normal(f)) * normal(f);
  if (curvature_ != nullptr)
    on_curved_wall(f, modes, false);
  k_.face.evaluate(modes, values);
  for (int q = 0; q < n_face_points_; ++q)
    values[q] = face.area * larger(mu[q], 0) * boundary.inverse_slip[q] * values[q];
  k_.face.project(values, modes);
  for (int m = 0; m < m_k_; ++m)
    by_v_F_mode(f, m) += modes[m];
}

}  // namespace atwood
