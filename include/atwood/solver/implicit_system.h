#pragma once

#include <memory>
#include <optional>

#include "atwood/solver/stage.h"
#include "atwood/space/space.h"

namespace atwood {
/// The error that may remain in a stage is the sum of two parts, and of round-off.
struct Accuracy {
  double of_change;  ///< Relative to W - base.
  double of_state;   ///< Relative to W, for a step as long as the system's own time.
  /// Whether to use new Jacobians and close linear solves, so that a small update proves a small residual.
  bool is_strict = false;
  /// The most that the sum may be, relative to the part of W that moves. None for no such limit.
  std::optional<double> ceiling = {};
};

/// The size against which a field's errors are measured: some times the amplitude of what moves in it, so
/// that a wave is not lost on a current or a layering. But no more than its whole size, and no less than a
/// millionth of that.
double moving_part(double size, double amplitude);

/// What round-off does to the solution of a stage.
struct RoundOff {
  PerField of_update;
  PerField of_solution;  ///< With that of the data.
};

/// What the updates of an iterate are held against.
struct Allowance {
  PerField error;  ///< That may remain, with round-off.
  RoundOff round_off;
  /// Of the fields on which the Jacobians depend strongly; infinite for the others.
  PerField size;
  /// The same, but not small where the iterate happens to be.
  PerField typical_size;
};

/// The equations of one Stage, as a nonlinear iteration sees them. All calls are collective.
class StageEquations {
 public:
  virtual ~StageEquations() = default;

  /// Improves a guess. If that alone solves the stage, as at an equilibrium, returns the solution's
  /// round-off.
  virtual std::optional<RoundOff> prepare(State& guess, bool jacobians_are_due) = 0;

  /// One quasi-Newton step, whose linear solves reduce their residuals by `reduction`. Returns whether they
  /// did.
  virtual bool correct(State& state, bool renews_jacobians, double reduction) = 0;

  /// For an iterate with the norms `size`, which differs from the stage's base by the norms `change`.
  virtual Allowance allowance(const Accuracy& accuracy, const State& state, const PerField& size,
                              const PerField& change) const = 0;

  /// Whether the state changes so little in the stage that a stall is no fault of the Jacobians.
  virtual bool is_nearly_linear(const State& state) const = 0;

  // The norms see only the unknowns that have a time derivative. These are about the others.

  /// Their update, relative to their size.
  virtual double algebraic_update(const State& result, const State& iterate,
                                  const Allowance& allowance) const = 0;
  /// Whether old Jacobians could make that update overshoot.
  virtual bool may_overshoot(const State& state) const = 0;
  /// Replaces values that have run away by a guess from the other unknowns.
  virtual void reset_algebraic(State& state) const = 0;

  /// Gives the last iterate what must hold exactly, whatever the tolerance.
  virtual void complete(State& solution) = 0;

  /// Forgets what an iteration that has run away seemed to show.
  virtual void abandon() = 0;
};

/// Equations F(W, W_t, t) = 0 that can be solved stage by stage, with Jacobians that outlast a stage.
class ImplicitSystem {
 public:
  struct Work {
    int nonlinear_iterations = 0;
    int linear_iterations = 0;
    int jacobians = 0;
  };

  virtual ~ImplicitSystem() = default;

  virtual const Space& space() const = 0;
  /// A typical size of each field.
  virtual PerField scales() const = 0;

  /// Evaluates the stage's data. The result keeps a reference to its base. Collective.
  virtual std::unique_ptr<StageEquations> pose(const Stage& stage, const State& guess) = 0;

  /// The step of the kept Jacobians; zero if there are none.
  virtual double jacobian_step() const = 0;
  virtual void discard_jacobians() = 0;
  /// Of new ones, in iterations.
  virtual double jacobian_cost() const = 0;

  /// Whether no iteration would solve the linear systems more surely than the present method.
  virtual bool solves_directly() const = 0;

  virtual const Work& work() const = 0;
};
}  // namespace atwood
