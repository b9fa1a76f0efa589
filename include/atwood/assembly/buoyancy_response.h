// Terms for the flow's Jacobian alone, which steer the iteration and do not change its result.
//
// The iteration corrects the density and the flow in turn. In a step longer than the buoyancy period it
// diverges, unless the flow's Jacobian foresees the weight of the density's change, -time u . grad rho.

#pragma once

#include "atwood/assembly/points.h"

namespace atwood::assembly {

/// For how long a change of the velocity acts on a cell's density: the step, or less if the fluid is replaced
/// sooner. At rest the terms could only amplify round-off.
inline double response_time(double step, double renewal_rate) {
  return renewal_rate > 0 ? 1 / (1 / step + renewal_rate) : 0;
}

/// time (u . grad rho) gravity . w.
template <int dim, typename Number>
void add_buoyancy_response(const CellPoint<dim, Number>& at, double time, CellFactors<dim, Number>& by) {
  by.w += (at.u * at.grad_rho) * (time * at.given.gravity);
}

/// time u.n (rho_F - rho) gravity . w.
template <int dim, typename Number>
void add_buoyancy_response(const FacePoint<dim, Number>& at, double time, FaceFactors<dim, Number>& by) {
  const Number flux = (at.u * at.n) * (at.rho_F - at.rho);
  by.w += flux * (time * at.given.gravity);
}

}  // namespace atwood::assembly
