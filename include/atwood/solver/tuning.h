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
/// Nor does a field whose update is this many times its size in the first iterate.
constexpr double runaway_update = 10;
/// Updates that stagnate within this many times the estimated round-off are round-off.
constexpr double widest_noise = 300;

// When Jacobians are renewed.

/// A step that differs by this from theirs leaves about as much of each error.
constexpr double largest_step_change = 0.15;
/// New ones gain more only by the luck of a first iteration.
constexpr double most_digits_per_iteration = 1.5;
/// Of the algebraic unknowns, relative to their size. Those of a well predicted stage are a hundred times
/// smaller.
constexpr double largest_algebraic_update = 0.1;
constexpr double runaway_algebraic_update = 3;
/// Large ones that fall more slowly than this overshoot.
constexpr double least_algebraic_gain = 0.5;
/// New ones still fit if their first update is below this share of the size.
constexpr double fitting_update = 0.3;
/// For the algebraic unknowns' sake, in one stage. With more, the iteration is running away.
constexpr int most_algebraic_renewals = 6;

// By how much the linear solves reduce their residuals.

constexpr double roughly = 1;              ///< By about a digit, as cheaply as possible.
constexpr double closer_reduction = 0.02;  ///< Once rough ones have failed.
constexpr double strict_reduction = 1e-3;  ///< Where an update must prove the residual small.
constexpr double newton_reduction = 1e-6;  ///< All that single precision factors allow.

}  // namespace atwood::tuning
