// What Atwood adds to the paper's terms, so that coarse meshes, thin cells and open boundaries give an
// answer. A resolved flow hardly feels any of it.

#pragma once

#include "atwood/assembly/terms.h"

namespace atwood::assembly {

/// eps (rho - rho_F) (z - z_F) / 2. Without it, a face that no fluid crosses has no equation for its density.
template <int dim, typename Number>
void add_speed_floor(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const Number eps = 1e-12 * (at.cell.speed + 1e-6 * at.given.velocity_scale);
  by.z += eps / 2 * (at.rho - at.rho_F);
  by.z_F -= eps / 2 * (at.rho - at.rho_F);
}

/// An undershoot must not leave the momentum equation without mass.
template <int dim, typename Number>
void apply_density_floor(CellPoint<dim, Number>& at) {
  if (at.rho < at.given.lowest_density) {
    at.rho = at.given.lowest_density;
    at.rho_t = 0;
  }
}

template <int dim, typename Number>
void apply_density_floor(FacePoint<dim, Number>& at) {
  if (at.rho_F < at.given.lowest_density)
    at.rho_F = at.given.lowest_density;
}

/// eta mu / h_F, where eta is the number of faces. The paper's h_F is the face's diameter, which would hardly
/// tie a thin cell to its long faces. So it is at most eight times the cell's height.
template <int dim, typename Number>
double viscous_penalty(const FacePoint<dim, Number>& at) {
  const double height = at.cell.volume / at.face.area;
  return 2 * dim * at.given.viscosity / std::min(at.face.diameter, 8 * height);
}

/// (s - |rho_F u.n|)^+ / 2 (a - a_F) . (w - v_F), with s = rho speed / 20 - 2 penalty.
///
/// Where a fast flow runs along a face, neither the upwinding nor the viscosity holds u_F. The speed counts
/// only as far as fluid could cross the face, which is little in a thin cell.
template <int dim, typename Number>
void add_least_upwinding(const FacePoint<dim, Number>& at, double penalty, FaceFactors<dim, Number>& by) {
  const Number rho =
      at.cell.mean_density < at.given.lowest_density ? Number(at.given.lowest_density) : at.cell.mean_density;
  const Number crossing_speed = 8 * at.cell.crossing_rate * at.cell.volume / at.face.area;
  const Number speed = crossing_speed < at.cell.speed ? crossing_speed : at.cell.speed;
  const Number least = rho * speed / 20 - 2 * penalty;
  const Number weight = positive_part<Number>(least - magnitude<Number>(at.rho_F * (at.u * at.n))) / 2;
  by.w += weight * (at.a - at.a_F);
  by.v_F -= weight * (at.a - at.a_F);
}

/// (m - penalty)^+ (a_F - g) . v_F on a velocity face. To carry out g in place of the fluid's own velocity
/// creates energy, unless the penalty ties the two.
template <int dim, typename Number>
void add_outflow_upwinding(const FacePoint<dim, Number>& at, double penalty, FaceFactors<dim, Number>& by) {
  by.v_F += positive_part<Number>(outward_mass_flux(at) - penalty) * (at.a_F - at.g);
}

/// The mass flux that enters through a traction face, beyond what viscosity absorbs.
template <int dim, typename Number>
Number excess_inflow(const FacePoint<dim, Number>& at) {
  return positive_part<Number>(
      -(at.u * at.n) * at.rho_in -
      std::hypot(at.face.drag.free_flux, at.face.drag.free_wavenumber * at.given.viscosity));
}

/// The tangential part of a velocity, less the drift.
template <int dim, typename Number>
Vector<dim, Number> slip(const FacePoint<dim, Number>& at, const Vector<dim, Number>& velocity) {
  const Vector<dim, Number> relative = velocity - at.face.drag.drift;
  return relative - (relative * at.n) * at.n;
}

/// inflow (theta (a_F.n) n / 2 + slip(a_F)) . v_F on a traction face. It takes out the kinetic energy that
/// entering fluid brings.
template <int dim, typename Number>
void add_backflow_drag(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const Drag<dim>& drag = at.face.drag;
  by.v_F +=
      excess_inflow(at) * (drag.normal / 2 * ((at.a_F * at.n) * at.n) + drag.tangential * slip(at, at.a_F));
}

/// In a cell that is long and narrow, an inflow through its end feeds modes that viscosity hardly sees. So
/// the drag acts on the cell's velocity too, and the upwinding is stronger, by the square of the aspect
/// ratio.
template <int dim, typename Number>
void add_narrow_inlet_drag(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  const double length = at.cell.volume / at.face.area;
  const double width = dim == 2 ? at.face.area : at.face.area / at.face.diameter;
  const double stiffness = positive_part(std::pow(length / width, 2) - 4);
  by.w += stiffness * at.face.drag.tangential * (excess_inflow(at) * slip(at, at.a));

  const Number weight = std::min(stiffness, 4.) * positive_part<Number>(-(at.u * at.n) * at.rho_in);
  by.w += weight * (at.a - at.a_F);
  by.v_F -= weight * (at.a - at.a_F);
}

}  // namespace atwood::assembly
