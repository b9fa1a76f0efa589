// Inertia, in the cell and through its faces.

#pragma once

#include "kernel.h"

namespace atwood {

/// Skew-symmetric: (rho u_t + rho_t u / 2) . v + rho / 2 ((u . grad) a . w - (u . grad) w . a).
/// Otherwise: rho u_t . v + rho (u . grad) a . w. Mass that diffuses adds its flux J to rho u.
template <int dim>
void Kernel<dim>::add_cell_inertia() {
  const Simd* rho_t_modes = form_.is_skew_symmetric ? density_rate() : nullptr;
  const Vector* diffused = diffused_mass(vectors(3));
  Simd* rho = scalars(0);
  Vector* u = vectors(0);
  Vector* by_v = vectors(1);
  Vector* by_w = vectors(2);
  Tensor* grad_a = tensors_.data();
  if (form_.reference_density)
    std::fill_n(rho, n_points_, *form_.reference_density);
  else
    k_.cell.evaluate(density(values_), rho);
  velocity_space_.cell.evaluate(u_, u);
  Vector* c = curvature_ != nullptr ? vectors(4) : u;
  operators_.velocity(*batch_, rates_, vector_modes_.data());
  if (curvature_ != nullptr) {
    velocity_space_.cell.evaluate(c_.data(), c);
    bend_velocity<dim>(*curvature_, velocity_space_.cell, vector_modes_.data(), by_v, vector_modes_.data());
  }
  velocity_space_.cell.evaluate(vector_modes_.data(), by_v);
  if (form_.rotation != Point())
    add_coriolis_acceleration(u, by_v);
  for (int q = 0; curvature_ != nullptr && q < n_points_; ++q)
    by_v[q] = curvature_->points[q].volume * by_v[q];
  if (form_.projects_advected_velocity) {
    Operators::gradient(*batch_, k_, u_, tensor_modes_.data());
    k_minus_1_.cell.evaluate(tensor_modes_.data(), grad_a);
  } else {
    gradient_space_.cell.evaluate(grad_u_.data(), grad_a);
  }

  if (form_.is_skew_symmetric) {
    Simd* rho_t = scalars(1);
    const Vector* a = form_.projects_advected_velocity ? by_w : u;
    Tensor* by_grad_w = grad_a;
    k_.cell.evaluate(rho_t_modes, rho_t);
    if (form_.projects_advected_velocity)
      k_.cell.evaluate(u_, by_w);
    // A gain by fluxes is per straight volume.
    for (int q = 0; curvature_ != nullptr && rho_t_modes != density(rates_) && q < n_points_; ++q)
      rho_t[q] /= curvature_->points[q].volume;
    Simd* lift = scalars(2);
    lift_undershoots(form_, n_points_, rho, rho_t, lift);
    const Vector gravity =
        Vector::generate([&](int i) { return terms_.weight ? batch_->volume * form_.gravity[i] : 0; });
    if (form_.is_tempered)
      temper(element_.cell_quadrature, rho, rho_t);
    if (curvature_ != nullptr) {
      weigh_by_volume(rho_t);
      weigh_by_volume(lift);
    }
    const Vector drift = this->drift();
    Vector by_mean_v{};
    for (int q = 0; q < n_points_; ++q) {
      const Simd mass = batch_->volume * rho[q];
      const Simd half_gain = 0.5 * batch_->volume * rho_t[q];
      Vector half_flux = 0.5 * mass * c[q];
      if (diffused != nullptr)
        half_flux += 0.5 * batch_->volume * diffused[q];
      const Vector convection = dot(half_flux, grad_a[q]);
      by_v[q] = mass * by_v[q] + half_gain * (u[q] - drift) - lift[q] * gravity;
      by_mean_v += Simd(element_.cell_quadrature.weights[q]) * (half_gain * (u[q] - drift) - convection);
      by_grad_w[q] = outer(half_flux, drift - a[q]);
      by_w[q] = convection;
    }
    if (form_.is_tempered)
      by_v_[0] += by_mean_v;
    k_minus_1_.cell.project(by_grad_w, tensor_modes_.data());
    Operators::add_test_gradient(*batch_, k_, tensor_modes_.data(), by_v_);
  } else {
    for (int q = 0; q < n_points_; ++q) {
      const Simd mass = batch_->volume * seen(rho[q]);
      by_v[q] = mass * by_v[q];
      by_w[q] = mass * dot(c[q], grad_a[q]);
      if (diffused != nullptr)
        by_w[q] += batch_->volume * dot(diffused[q], grad_a[q]);
    }
  }
  velocity_space_.cell.add_projection(by_v, by_v_);
  k_.cell.add_projection(by_w, by_v_);
}

/// 2 Omega x u.
template <int dim>
void Kernel<dim>::add_coriolis_acceleration(const Vector* u, Vector* acceleration) {
  const Point twice = 2 * form_.rotation;
  for (int q = 0; q < n_points_; ++q)
    for (int a = 0; a < dim; ++a) {
      const int b = (a + 1) % 3, c = (a + 2) % 3;
      if (c < dim)
        acceleration[q][a] += twice[b] * u[q][c];
      if (b < dim)
        acceleration[q][a] -= twice[c] * u[q][b];
    }
}

/// The modes of the inertia's rho_t. An equation of state need not conserve mass, so then it is -div(rho u +
/// J): what the skew-symmetric form needs to keep a uniform stream uniform.
template <int dim>
const Simd* Kernel<dim>::density_rate() {
  if (!form_.reference_density && !form_.fields[0].is_derived)
    return density(rates_);
  Simd* modes = scalars(3);
  std::fill_n(modes, n_k_, Simd(0));
  if (!form_.reference_density)
    project_mass_gain(modes);
  if (batch_->diffused_mass.empty())
    return modes;
  const Tensor inverse = leading<dim>(batch_->inverse);
  for (int i = 0; i < n_k_; ++i)
    vector_modes_[i] = dot(leading<dim>(batch_->diffused_mass[i]), inverse);
  k_.gradient.adjoint.add(vector_modes_.data(), modes);
  for (int m = 0; m < n_faces_ * m_k_; ++m)
    by_z_traces_[m] = -batch_->diffused_face_mass[m] / batch_->volume;
  test_traces(*batch_, k_, by_z_traces_.data(), modes);
  return modes;
}

/// J at the points, or null if there is none.
template <int dim>
auto Kernel<dim>::diffused_mass(Vector* values) -> const Vector* {
  if (batch_->diffused_mass.empty())
    return nullptr;
  for (int i = 0; i < n_k_; ++i)
    vector_modes_[i] = leading<dim>(batch_->diffused_mass[i]);
  k_.cell.evaluate(vector_modes_.data(), values);
  return values;
}

/// rho_F / 2 (u . n (a_F . w - v_F . a) + |u . n| (a - a_F) . (w - v_F)), and the boundary's momentum flux.
template <int dim>
void Kernel<dim>::add_face_convection(int f) {
  const Face& face = batch_->faces[f];
  const Polynomials& advected = form_.projects_advected_velocity ? k_ : velocity_space_;
  const Simd* un = normal_velocity(f, scalars(0));
  Simd* rho_F = scalars(1);
  Vector* a = vectors(0);
  Vector* a_F = vectors(1);
  Vector* by_w = vectors(2);
  Vector* by_v_F = vectors(3);
  k_.face.evaluate(face_field(values_, 0, f), rho_F);
  const bool diffuses = !batch_->diffused_face_mass.empty();
  Simd* diffused = scalars(2);
  if (diffuses)
    k_.face.evaluate(&batch_->diffused_face_mass[f * m_k_], diffused);

  Vector* modes = vector_modes_.data();
  const Vector* a_trace = form_.projects_advected_velocity ? &projected_traces_[f * m_k_] : u_trace(f);
  advected.face.evaluate(a_trace, a);
  // A traction face has no neighbour to agree with, and takes its modes above degree k from the cell.
  const Simd is_traction = face.boundary ? face.boundary->is_traction : 0;
  for (int m = 0; m < advected.face.n_modes(); ++m)
    modes[m] = m < m_k_ ? u_F(f, m) : is_traction * a_trace[m];
  (face.boundary ? advected : k_).face.evaluate(modes, a_F);

  const Simd least_flux = least_upwinding(f);
  const Simd inflow_by_parts = form_.is_skew_symmetric ? 0 : 1;
  const Vector drift = this->drift();
  for (int q = 0; q < n_face_points_; ++q) {
    rho_F[q] = seen(rho_F[q]);
    Simd half_flux = 0.5 * face.area * rho_F[q] * un[q];
    if (diffuses)
      half_flux += 0.5 * diffused[q];
    const Vector upwind = larger(abs(half_flux), 0.5 * least_flux) * (a[q] - a_F[q]);
    by_w[q] = half_flux * (a_F[q] - drift - inflow_by_parts * a[q]) + upwind;
    by_v_F[q] = -half_flux * a[q] - upwind;
    if (form_.is_tempered)
      by_v_[0] += element_.face_quadrature.weights[q] * half_flux * (a[q] - drift);
  }

  if (face.boundary) {
    const BoundaryData& boundary = *face.boundary;
    const Vector* g = boundary_velocity(f, vectors(4));
    const Simd* given = boundary_normal_velocity(f, scalars(6));
    for (int q = 0; q < n_face_points_; ++q) {
      const Simd gn = given[q] + is_traction * un[q];
      const Simd entering = form_.reference_density ? *form_.reference_density : boundary.inflow_density[q];
      Simd mass_flux = larger(gn, 0) * rho_F[q] - larger(-gn, 0) * entering;
      if (diffuses) {
        const Simd is_sliding = is_traction + boundary.is_symmetry;
        mass_flux = gn * rho_F[q];
        by_v_F[q] += diffused[q] * (g[q] + 0.5 * (is_sliding - boundary.is_velocity) * a_F[q]);
      }
      by_v_F[q] += face.area * (mass_flux * (g[q] + is_traction * a_F[q]) - 0.5 * rho_F[q] * gn * a_F[q]);

      // Carrying out g in place of the fluid's own velocity creates energy, unless viscosity ties the two.
      by_v_F[q] += (1 - is_traction) * larger(face.area * mass_flux - penalty(f), 0) * (a_F[q] - g[q]);

      const BoundaryData::Drag& drag = boundary.drag;
      const Simd inflow = face.area * larger(-gn * entering - drag.free_wavenumber * batch_->viscosity, 0);
      const Vector n = leading<dim>(face.true_normal(q));
      by_v_F[q] += inflow * (0.5 * drag.normal * dot(a_F[q], n) * n + drag.tangential * slip(f, n, a_F[q]));
      by_w[q] += inflow * drag.tangential * drag.stiffness * slip(f, n, a[q]);

      // In a needle, viscosity hardly sees the velocity's highest modes, and an inflow would feed them.
      constexpr double most_upwinding = 4;
      const Vector tie =
          min(drag.stiffness, Simd(most_upwinding)) * face.area * larger(-gn * entering, 0) * (a[q] - a_F[q]);
      by_w[q] += tie;
      by_v_F[q] -= tie;
    }
  }

  k_.face.project(by_w, &by_w_traces_[f * m_k_]);
  k_.face.project(by_v_F, modes);
  for (int m = 0; m < m_k_; ++m)
    by_v_F_mode(f, m) += modes[m];
}

/// Where the flow runs along a face, only the viscous penalty ties u_F to the cell. If that is too weak for
/// the equation to be solved, the upwinding makes up the rest.
template <int dim>
Simd Kernel<dim>::least_upwinding(int f) const {
  constexpr double least_tie = 0.05;
  return least_tie * seen(density(values_)[0]) * min(batch_->faces[f].area * cell_speed_, largest_flux_) -
         2 * penalty(f);
}

/// The tangential velocity that meets a drag on an open boundary.
template <int dim>
auto Kernel<dim>::slip(int f, const Vector& n, const Vector& velocity) const -> Vector {
  const Vector relative = velocity - leading<dim>(batch_->faces[f].boundary->drag.drift);
  return relative - dot(relative, n) * n;
}

}  // namespace atwood
