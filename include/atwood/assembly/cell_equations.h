// The weak form: which terms make up each equation, in a cell and on each of its faces. A new term is a line
// here. Its Jacobian follows by itself.

#pragma once

#include "atwood/assembly/safeguards.h"
#include "atwood/assembly/terms.h"

namespace atwood::assembly {

template <int dim, typename Number>
void add_mass_equation(const CellPoint<dim, Number>& at, CellFactors<dim, Number>& by) {
  add_advection(at, by);
}

template <int dim, typename Number>
void add_mass_equation(const FacePoint<dim, Number>& at, FaceFactors<dim, Number>& by) {
  add_upwind_flux(at, by);
  add_density_stabilization(at, by);
  if (at.face.type != FaceType::interior)
    add_inflow_density(at, by);

  add_speed_floor(at, by);
}

/// Momentum and volume.
template <int dim, typename Number>
void add_flow_equations(CellPoint<dim, Number> at, CellFactors<dim, Number>& by) {
  apply_density_floor(at);

  add_acceleration(at, by);
  add_convection(at, by);
  add_forces(at, by);
  add_viscous_stress(at, by);
  add_pressure_and_volume(at, by);
}

template <int dim, typename Number>
void add_flow_equations(FacePoint<dim, Number> at, FaceFactors<dim, Number>& by) {
  apply_density_floor(at);
  const double penalty = viscous_penalty(at);

  add_convection(at, by);
  add_upwinding(at, by);
  add_least_upwinding(at, penalty, by);
  add_viscous_penalty(at, penalty, by);
  switch (at.face.type) {
    case FaceType::interior:
      add_pressure_and_volume(at, by);
      break;
    case FaceType::velocity:
    case FaceType::symmetry:  // There g is zero.
      add_pressure_and_volume(at, by);
      add_nitsche_terms(at, penalty, by);
      add_momentum_flux(at, by);
      add_outflow_upwinding(at, penalty, by);
      break;
    case FaceType::traction:
      add_traction(at, by);
      add_momentum_flux(at, by);
      add_backflow_drag(at, by);
      add_narrow_inlet_drag(at, by);
      break;
  }
}

}  // namespace atwood::assembly
