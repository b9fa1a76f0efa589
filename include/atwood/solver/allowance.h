#pragma once

#include "atwood/solver/corrector.h"

namespace atwood {

/// The error that may remain in a stage is the sum of two parts, and of round-off.
struct Accuracy {
  double of_change;  ///< Relative to W - base.
  double of_state;   ///< Relative to W, for a step in which the flow crosses the domain.
  /// Whether to use new Jacobians and close linear solves, so that a small update proves a small residual.
  bool is_strict = false;
  /// The most that the sum may be, relative to W.
  double ceiling = 1;
};

/// What round-off does to the solution of a stage.
struct RoundOff {
  RoundOff() = default;
  /// For a state with these norms. Collective.
  RoundOff(const Discretization& discretization, const Stage& stage, const State& state, const PerField& size,
           double boundary_speed);

  double speed = 0;  ///< Of the state, or of its boundaries.
  PerField of_update;
  PerField of_solution;  ///< With that of the data.
};

/// For a state with the norms `size`, which differs from the stage's base by the norms `change`.
PerField allowed_error(const Discretization& discretization, const Stage& stage, const Accuracy& accuracy,
                       const PerField& size, const PerField& change);

}  // namespace atwood
