// Advection and sources. Here rho stands for any transported field.

#pragma once

#include "kernel.h"

namespace atwood {

template <int dim>
void Kernel<dim>::add_transport(int field) {
  if (terms_.of_face == Terms::all)
    add_cell_transport(field);
  for_chosen_faces([&](int f) { add_face_transport(field, f); });
  test_chosen_traces(k_, terms_.of_face, by_z_traces_.data(), cell_field(result_, field));
  if (form_.fields[field].diffuses)
    add_diffusion(field);
}

/// The integral of (rho_t + u . grad rho - source) z.
template <int dim>
void Kernel<dim>::add_cell_transport(int field) {
  Simd* by_z = cell_field(result_, field);
  project_advection(field, by_z);
  if (form_.fields[field].has_source)
    subtract_source(field, by_z);
  const Simd* rate = cell_field(rates_, field);
  if (curvature_ != nullptr) {
    k_.cell.evaluate(rate, scalars(0));
    weigh_by_volume(scalars(0));
    k_.cell.project(scalars(0), scalar_modes_.data());
    rate = scalar_modes_.data();
  }
  for (int i = 0; i < n_k_; ++i)
    by_z[i] = batch_->volume * (by_z[i] + rate[i]);
}

template <int dim>
void Kernel<dim>::subtract_source(int field, Simd* modes) {
  const CellBatch::Field& data = batch_->fields[field];
  for (int i = 0; terms_.body_force && i < n_k_; ++i)
    modes[i] -= data.source[i];
  if (!terms_.body_force && !data.source_slopes.empty()) {
    const Vector* response = respond(data.source_slopes, vectors(1));
    Simd* values = scalars(0);
    for (int q = 0; q < n_points_; ++q)
      values[q] = -response[q][0];
    if (curvature_ != nullptr)
      weigh_by_volume(values);
    k_.cell.add_projection(values, modes);
  }
}

/// The modes of u . grad rho.
template <int dim>
void Kernel<dim>::project_advection(int field, Simd* modes) {
  Vector* u = vectors(0);
  Vector* grad_rho = vectors(1);
  Simd* transport = scalars(0);
  velocity_space_.cell.evaluate(c_.data(), u);
  Operators::gradient(*batch_, k_, cell_field(values_, field), vector_modes_.data());
  k_minus_1_.cell.evaluate(vector_modes_.data(), grad_rho);
  for (int q = 0; q < n_points_; ++q)
    transport[q] = dot(u[q], grad_rho[q]);
  k_.cell.project(transport, modes);
}

template <int dim>
void Kernel<dim>::add_face_transport(int field, int f) {
  Simd* by_z_F = scalars(4);
  k_.face.project(upwind(field, f, 0, by_z_F, scalars(5)), &by_z_traces_[f * m_k_]);
  if (terms_.face_mass_equation || form_.fields[field].diffuses) {
    add_inflow(field, f, by_z_F, scalars(5));
    k_.face.project(by_z_F, face_field(result_, field, f));
  }
}

/// Upwinding ties rho to rho_F where fluid enters the cell, and rho_F to rho where it leaves. Written with
/// jumps, it keeps a constant density however roughly the velocity has been solved for.
/// Returns what multiplies z, at the points.
template <int dim>
const Simd* Kernel<dim>::upwind(int field, int f, double rate_shift, Simd* by_z_F, Simd* slope) {
  const Face& face = batch_->faces[f];
  const Simd* un = normal_velocity(f, scalars(0));
  Simd* by_z = scalars(1);
  const Simd* jump = face_jump(rho_trace(field, f), face_values(field, f), scalars(2));
  const Simd floor = speed_floor * (cell_speed_ + 1e-6 * form_.scales.velocity);
  for (int q = 0; q < n_face_points_; ++q) {
    slope[q] = 0.5 * face.area * (abs(un[q]) + un[q] + floor);
    by_z[q] = 0.5 * face.area * (abs(un[q]) - un[q] + floor) * jump[q];
    by_z_F[q] = -slope[q] * jump[q];
  }

  if (form_.density_stabilization > 0) {
    take_trace(*batch_, k_, f, cell_field(rates_, field), scalars(3));
    const Simd* jump_rate = face_jump(scalars(3), face_field(rates_, field, f), scalars(2));
    const Simd weight =
        form_.density_stabilization / ((k_.degree + 1) * (k_.degree + 1)) * batch_->diameter * face.area;
    for (int q = 0; q < n_face_points_; ++q) {
      by_z[q] += weight * jump_rate[q];
      by_z_F[q] -= weight * jump_rate[q];
      slope[q] += weight * rate_shift;
    }
  }
  return by_z;
}

/// To be called after upwind(), which leaves u . n for it.
template <int dim>
void Kernel<dim>::add_inflow(int field, int f, Simd* by_z_F, Simd* slope) {
  const Face& face = batch_->faces[f];
  if (!face.boundary)
    return;
  const BoundaryData& boundary = *face.boundary;
  const Simd* un = scalars(0);
  const Simd* given = boundary_normal_velocity(f, scalars(6));
  Simd* rho_F = scalars(2);
  k_.face.evaluate(face_field(values_, field, f), rho_F);
  for (int q = 0; q < n_face_points_; ++q) {
    const Simd gn = given[q] + boundary.is_traction * un[q];
    const Simd inflow = face.area * larger(-gn, 0);
    by_z_F[q] += inflow * (rho_F[q] - boundary.inflow_density[field * n_face_points_ + q]);
    slope[q] += inflow;
  }
}

/// See face_mass_terms; the faces' terms are `stride` apart.
template <int dim>
void Kernel<dim>::write_face_terms(int field, double rate_shift, Simd* result, std::ptrdiff_t stride) {
  const Simd* by_jumps = form_.fields[field].diffuses ? diffuse(field) + n_k_ : nullptr;
  for (int f = 0; f < n_faces_; ++f, result += stride) {
    Simd* slope = result + n_face_points_;
    upwind(field, f, rate_shift, result, slope);
    add_inflow(field, f, result, slope);
    if (by_jumps != nullptr)
      add_face_diffusion(field, f, by_jumps + f * m_k_, result, slope);
  }
}

/// The modes of -div(rho u), with rho_F u . n through the faces.
template <int dim>
void Kernel<dim>::project_mass_gain(Simd* modes) {
  project_advection(0, modes);
  Simd* flux = scalars(2);
  for (int f = 0; f < n_faces_; ++f) {
    const Simd* un = normal_velocity(f, scalars(0));
    take_trace(*batch_, k_, f, density(values_), scalars(1));
    face_jump(scalars(1), face_field(values_, 0, f), flux);
    for (int q = 0; q < n_face_points_; ++q)
      flux[q] *= -batch_->faces[f].area / batch_->volume * un[q];
    k_.face.project(flux, scalar_modes_.data());
    test_trace(*batch_, k_, f, scalar_modes_.data(), modes);
  }
  for (int i = 0; i < n_k_; ++i)
    modes[i] = -modes[i];
}

}  // namespace atwood
