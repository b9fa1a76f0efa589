// Empirical constants that steer the solution of the flow's stages. They change its cost, and not the answer.

#pragma once

#include "atwood/solver/tuning.h"

namespace atwood {
namespace tuning {

// A fluid at rest.

/// The estimate of round-off is a typical value, and no bound.
constexpr double rest_margin = 10;
/// With the strict reduction, these find any pressure to round-off.
constexpr int most_trials_of_rest = 12;
/// Below this Courant number the flow has hardly moved, and a stall is no fault of the Jacobians.
constexpr double still_courant_number = 0.01;
/// Below this cell Reynolds number, those of a fluid at rest lack no upwinding that matters.
constexpr double still_reynolds_number = 0.1;
/// In a stage this many times as long as viscosity needs to cross the domain, round-off starts a FreeDrift.
constexpr double drifting_viscous_number = 100;

// The Jacobians.

/// From this coupling strength on, the fields that act on the flow are solved for with it, until it is weak
/// again.
constexpr double strong_coupling = 1;
constexpr double weak_coupling = 0.1;
/// What they cost, in iterations. A count and not a timing, so that runs repeat.
constexpr double jacobian_cost = 18;
/// In 3D they cost more: this much for each unknown of a cell and its faces.
constexpr double jacobian_cost_of_unknown = 0.15;

// The linear methods. Each limit is about where the two choices cost the same.

/// The reduction for a flow that a porous wall lets through.
constexpr double darcy_reduction = 1e-12;
/// From these viscous and Courant numbers on, the velocity needs the coarse level.
constexpr double far_viscous_number = 0.5;
constexpr double far_courant_number = 2;
/// From this diffusive number of the polynomials' finest scale on, a field needs one.
constexpr double far_diffusive_number = 4;
/// Up to these sizes the coarse level of a 2D mesh is factorised, with that far coupling and without.
constexpr int most_ranks_for_direct = 4;
constexpr int most_faces_if_far = 300'000;
constexpr int most_faces_if_near = 20'000;
/// A sound multigrid takes a fifth of these; beyond them the coarse level is enriched.
constexpr int many_iterations = 60;
/// Sweeps carry a field a few cells at a time. Beyond this Courant number, in 2D, its system is factorised.
constexpr double swept_courant_number = 20;

}  // namespace tuning
}  // namespace atwood
