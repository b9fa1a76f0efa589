#pragma once

#include "kernel.h"

// What takes the terms' fields between the straight cell and the true one. The terms themselves are in the
// other files.

namespace atwood {

/// Inertia and viscosity see the true velocity's projection onto the polynomials, which costs no order.
template <int dim>
void Kernel<dim>::expand_curved() {
  u_ = curved_modes_.data();
  u_traces_ = u_ + c_.size();
  by_v_ = u_traces_ + c_traces_.size();
  by_v_traces_ = by_v_ + c_.size();
  bend_velocity<dim>(*curvature_, velocity_space_.cell, c_.data(), vectors(0), u_);
  take_traces(*batch_, velocity_space_, u_, u_traces_);
}

/// Adds by_v to by_c.
template <int dim>
void Kernel<dim>::test_curved() {
  test_traces(*batch_, velocity_space_, by_v_traces_, by_v_);
  test_bent_velocity<dim>(*curvature_, velocity_space_.cell, by_v_, vectors(0));
  velocity_space_.cell.add_projection(vectors(0), by_c_.data());
}

template <int dim>
void Kernel<dim>::weigh_by_volume(Simd* values) const {
  for (int q = 0; q < n_points_; ++q)
    values[q] *= curvature_->points[q].volume;
}

/// -f . v, from f at the points, which it spoils. It acts on the carried velocity, so a gradient does no
/// work.
template <int dim>
void Kernel<dim>::add_curved_force(Vector* values) {
  for (int q = 0; q < n_points_; ++q)
    values[q] = -batch_->volume * carried_force<dim>(curvature_->points[q], values[q]);
  velocity_space_.cell.add_projection(values, by_c_.data());
}

/// Leaves the normal or the tangential part of a vector's modes on a boundary face.
template <int dim>
void Kernel<dim>::on_curved_wall(int f, Vector* modes, bool takes_normal_part) {
  Vector* values = vectors(5);
  k_.face.evaluate(modes, values);
  for (int q = 0; q < n_face_points_; ++q) {
    const Vector n = leading<dim>(batch_->faces[f].boundary->normals[q]);
    const Vector normal_part = dot(values[q], n) / dot(n, n) * n;
    values[q] = takes_normal_part ? normal_part : values[q] - normal_part;
  }
  k_.face.project(values, modes);
}

/// The modes of u_F . n and of p_F n, per area of the straight face.
template <int dim>
void Kernel<dim>::turn_to_curved_opening(int f, Simd* outflow, Vector* push) {
  Simd* pressure = scalars(1);
  Vector* values = vectors(5);
  for (int m = 0; m < k_plus_1_.face.n_modes(); ++m)
    scalar_modes_[m] = values_[layout_.face_start(f) + layout_.face_pressure[m]];
  k_plus_1_.face.evaluate(scalar_modes_.data(), pressure);
  for (int m = 0; m < m_k_; ++m)
    push[m] = u_F(f, m);
  k_.face.evaluate(push, values);
  for (int q = 0; q < n_face_points_; ++q) {
    const Vector n = leading<dim>(batch_->faces[f].boundary->normals[q]);
    const Simd speed = dot(values[q], n);
    values[q] = pressure[q] * n;
    pressure[q] = speed;
  }
  k_.face.project(pressure, outflow);
  k_.face.project(values, push);
}

}  // namespace atwood
