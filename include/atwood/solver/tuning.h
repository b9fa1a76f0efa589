#pragma once

#include <cstddef>

/// The empirical constants that steer the stage solver. They change its cost, and not the answer.
namespace atwood::tuning {

// The nonlinear iteration.

/// The quickest on the Rayleigh-Taylor benchmarks; more only costs memory.
constexpr int anderson_depth = 3;
/// An iteration has stalled if `patience` of them leave more than this share of the error.
constexpr double least_gain = 0.2;
constexpr std::size_t patience = 4;
/// Updates that grow by this do not come back.
constexpr double divergent_growth = 1e4;
/// Nor does a velocity whose update is this many times the first iterate's speed.
constexpr double runaway_update = 10;
/// Updates that stagnate within this many times the estimated round-off are round-off.
constexpr double widest_noise = 300;
/// That estimate is a typical value, and no bound.
constexpr double rest_margin = 10;
/// With the strict reduction, these find any pressure to round-off.
constexpr int most_trials_of_rest = 12;

/// In a stage this many times as long as viscosity needs to cross the domain, round-off starts a FreeDrift.
constexpr double drifting_viscous_number = 100;
/// With more than this share of `time/tolerance`, the stages' errors steer the steps: the Rayleigh-Taylor
/// benchmark then takes 40 in place of 26.
constexpr double share_of_time_tolerance = 0.05;
/// The default for adaptive steps, whose stages change the solution by a few per cent. It acts only on a
/// small part of a field, such as a wave on a layering; on the whole, the share above is stricter.
constexpr double stage_over_time_tolerance = 10;
constexpr double loosest_stage_tolerance = 0.01;

/// From this coupling_strength on, the fields that act on the flow are solved for with it, until it is weak
/// again.
constexpr double strong_coupling = 1;
constexpr double weak_coupling = 0.1;

// When Jacobians are renewed.

/// What they cost, in iterations. A count and not a timing, so that runs repeat.
constexpr double jacobian_cost = 18;
/// In 3D they cost more: this much for each unknown of a cell and its faces.
constexpr double jacobian_cost_of_unknown = 0.15;
/// A step that differs by this from theirs leaves about as much of each error.
constexpr double largest_step_change = 0.15;
/// New ones gain more only by the luck of a first iteration.
constexpr double most_digits_per_iteration = 1.5;
/// Below this Courant number the flow has hardly moved, and a stall is not their fault.
constexpr double still_courant_number = 0.01;
/// Below this cell Reynolds number, those of a fluid at rest lack no upwinding that matters.
constexpr double still_reynolds_number = 0.1;
/// Of the faces' velocities, relative to the speed. Those of a well predicted stage are a hundred times
/// smaller.
constexpr double largest_face_update = 0.1;
constexpr double runaway_face_update = 3;
/// Large ones that fall more slowly than this overshoot.
constexpr double least_face_gain = 0.5;
/// New ones still fit if their first update changes the speed by less than this share.
constexpr double fitting_update = 0.3;
/// For the faces' sake, in one stage. With more, the iteration is running away.
constexpr int most_face_renewals = 6;

// By how much the linear solves reduce their residuals.

constexpr double closer_reduction = 0.02;  ///< Once rough ones have failed.
constexpr double strict_reduction = 1e-3;  ///< Where an update must prove the residual small.
constexpr double newton_reduction = 1e-6;  ///< All that single precision factors allow.
constexpr double darcy_reduction = 1e-12;  ///< For a flow that a porous wall lets through.

// The linear methods. Each limit is about where the two choices cost the same.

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

}  // namespace atwood::tuning
