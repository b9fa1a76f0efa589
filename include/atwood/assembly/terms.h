// The scheme of Botti and Massa, term by term. Each function is an integrand at one point of a cell or of a
// face: `at` has the fields there, and `by.v` is what multiplies v. points.h has the notation, and
// cell_equations.h says which terms make up which equation.

#pragma once

#include "atwood/assembly/points.h"

namespace atwood::assembly {

template <typename Number>
Number magnitude(const Number& x) {
  return x < 0 ? Number(-x) : x;
}

/// x^+ = max(x, 0).
template <typename Number>
Number positive_part(const Number& x) {
  return x > 0 ? x : Number(0);
}

/// g_n, the speed with which the boundary condition lets fluid out.
template <int dim, typename Number>
Number outward_speed(const FacePoint<dim, Number>& at) {
  return at.face.type == FaceType::traction ? at.u * at.n : Number(at.g * at.n);
}

// ---- Mass

/// (rho_t + u . grad rho) z.
template <int dim, typename Number>
void add_advection(const CellPoint<dim, Number>& at, CellFactors<dim, Number>& by) {
  by.z += at.rho_t + at.u * at.grad_rho;
}

/// (rho - rho_F) ((-u.n)^+ z - (u.n)^+ z_F).
///
/// With the term above, this is the paper's skew-symmetric form, integrated by parts. Written with jumps, it
/// keeps a uniform density even while the iteration has not yet made u.n continuous.
template <int dim, typename Number>
void add_upwind_flux(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const Number u_n = at.u * at.n;
  by.z += positive_part<Number>(-u_n) * (at.rho - at.rho_F);
  by.z_F -= positive_part(u_n) * (at.rho - at.rho_F);
}

/// c h_T / (k + 1)^2 (rho_t - rho_F,t) (z - z_F).
template <int dim, typename Number>
void add_density_stabilization(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const double weight = at.given.density_stabilization * at.cell.diameter / std::pow(at.given.degree + 1, 2);
  by.z += weight * (at.rho_t - at.rho_t_F);
  by.z_F -= weight * (at.rho_t - at.rho_t_F);
}

/// (-g_n)^+ (rho_F - rho_in) z_F on the boundary.
template <int dim, typename Number>
void add_inflow_density(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  by.z_F += positive_part<Number>(-outward_speed(at)) * (at.rho_F - at.rho_in);
}

// ---- Inertia and forces

/// (rho u_t + rho_t u / 2) . v.
template <int dim, typename Number>
void add_acceleration(const CellPoint<dim, Number>& at, CellFactors<dim, Number>& by) {
  by.v += at.rho * at.u_t + at.rho_t * at.u / 2.;
}

/// rho / 2 ((u . grad) a . w - (u . grad) w . a).
template <int dim, typename Number>
void add_convection(const CellPoint<dim, Number>& at, CellFactors<dim, Number>& by) {
  const Vector<dim, Number> half_flux = at.rho * at.u / 2.;
  by.w += at.grad_a * half_flux;
  by.grad_w -= outer_product(at.a, half_flux);
}

/// rho_F u.n / 2 (a_F . w - a . v_F).
template <int dim, typename Number>
void add_convection(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const Number half_flux = at.rho_F * (at.u * at.n) / 2;
  by.w += half_flux * at.a_F;
  by.v_F -= half_flux * at.a;
}

/// |rho_F u.n| / 2 (a - a_F) . (w - v_F).
template <int dim, typename Number>
void add_upwinding(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const Number weight = magnitude<Number>(at.rho_F * (at.u * at.n)) / 2;
  by.w += weight * (at.a - at.a_F);
  by.v_F -= weight * (at.a - at.a_F);
}

/// m = (g_n)^+ rho_F - (-g_n)^+ rho_in, the mass that leaves through the boundary.
template <int dim, typename Number>
Number outward_mass_flux(const FacePoint<dim, Number>& at) {
  const Number g_n = outward_speed(at);
  return g_n * (g_n > 0 ? at.rho_F : Number(at.rho_in));
}

/// (m g - rho_F g_n a_F / 2) . v_F on the boundary. On a traction face, a_F stands for g.
template <int dim, typename Number>
void add_momentum_flux(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const Vector<dim, Number> carried = at.face.type == FaceType::traction ? at.a_F : Vector<dim, Number>(at.g);
  const Number half_flux = at.rho_F * outward_speed(at) / 2;
  by.v_F += outward_mass_flux(at) * carried - half_flux * at.a_F;
}

/// -(rho gravity + f - grad p_ambient) . v.
template <int dim, typename Number>
void add_forces(const CellPoint<dim, Number>& at, CellFactors<dim, Number>& by) {
  by.v -= at.rho * at.given.gravity - at.given.ambient_gradient + at.f;
}

// ---- Viscosity

/// mu G u : G v + mu (grad u - pi grad u) : grad v.
///
/// The paper has simplices, and there the second term is zero. On a hypercube it holds the fields of degree
/// k + 2, whose gradients G does not see in full.
template <int dim, typename Number>
void add_viscous_stress(const CellPoint<dim, Number>& at, CellFactors<dim, Number>& by) {
  by.reconstructed_grad_v += at.given.viscosity * at.reconstructed_grad_u;
  by.grad_v += at.given.viscosity * (at.grad_u - at.pi_grad_u);
}

/// penalty (pi u - u_F) . (v - v_F), where the penalty is eta mu / h_F.
template <int dim, typename Number>
void add_viscous_penalty(const FacePoint<dim, Number>& at, double penalty, FaceFactors<dim, Number>& by) {
  by.v += penalty * (at.pi_u - at.u_F);
  by.v_F -= penalty * (at.pi_u - at.u_F);
}

/// Nitsche's non-symmetric method for u_F = g, or on a symmetry face for the normal component alone:
/// (u_F - g) . (mu G v n + penalty v_F) - mu G u n . v_F.
template <int dim, typename Number>
void add_nitsche_terms(const FacePoint<dim, Number>& at, double penalty, FaceFactors<dim, Number>& by) {
  const auto prescribed_part = [&](const Vector<dim, Number>& vector) -> Vector<dim, Number> {
    return at.face.type == FaceType::symmetry ? (vector * at.n) * at.n : vector;
  };
  const Vector<dim, Number> miss = prescribed_part(at.u_F - at.g);
  by.reconstructed_grad_v += at.given.viscosity * outer_product(miss, at.n);
  by.v_F += penalty * miss - at.given.viscosity * prescribed_part(at.reconstructed_grad_u * at.n);
}

// ---- Pressure and volume

/// -p div v - q div u.
template <int dim, typename Number>
void add_pressure_and_volume(const CellPoint<dim, Number>& at, CellFactors<dim, Number>& by) {
  for (int i = 0; i < dim; ++i) {
    by.grad_v[i][i] -= at.p;
    by.q -= at.grad_u[i][i];
  }
}

/// p_F v.n + q_F (u - g).n, on all but traction faces.
template <int dim, typename Number>
void add_pressure_and_volume(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  by.v += at.p_F * at.n;
  by.q_F += (at.u - at.g) * at.n;
}

/// p_F (v - v_F).n - g . v_F + q_F (pi u - u_F).n, on a traction face.
///
/// The paper gives such a face a velocity of degree k + 1. Here it has degree k like any other, so the
/// traction itself sets the pressure's part of degree k + 1: (1 - pi) (p_F + g.n) = 0.
template <int dim, typename Number>
void add_traction(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  by.v += at.p_F * at.n;
  by.v_F -= at.p_F * at.n + at.g;
  by.q_F += (at.pi_u - at.u_F) * at.n;
  by.q_F -=
      (at.p_F - at.pi_p_F + (at.g - at.pi_g) * at.n) / (at.given.density_scale * at.given.velocity_scale);
}

}  // namespace atwood::assembly
