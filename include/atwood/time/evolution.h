#pragma once

#include <string>

#include "atwood/base/interval.h"
#include "atwood/solver/stage_solver.h"
#include "atwood/time/schedule.h"

namespace atwood {
/// A state that equations F(W, W_t, t) = 0 move in time: all that a time integrator knows of them.
/// Only stage_solver() is for implicit ones alone. All calls are collective.
class Evolution {
 public:
  virtual ~Evolution() = default;

  virtual const Space& space() const = 0;
  virtual State& state() = 0;

  /// How many of a face's unknowns, from the first on, have no time derivative.
  virtual int n_algebraic_on_face() const = 0;

  virtual StageSolver& stage_solver() = 0;

  // ---- Rates. `step` is the size of the steps that are to use them.

  /// Makes the state obey its constraints at this time, and returns its rate. Throws a SolveError.
  virtual State find_rate(double time, double step, double tolerance) = 0;

  /// Makes the rate fit again, after project() has changed the state.
  virtual void refit_rate(double time, double step, State& rate) = 0;

  /// Makes the state and its rate fit the mesh that they have been carried to. Jacobians are taken for
  /// `stage_step`.
  virtual void fit_to_mesh(double time, double step, double stage_step, State& rate) = 0;

  // ---- Around a step

  /// Before each try of a step through these times, which stand still in pseudo-time. Returns whether the
  /// equations have changed, so that the last rate is stale.
  virtual bool prepare_step(Interval times, double step) = 0;

  /// Brings the state within its bounds. Returns the relative size of the change.
  virtual double project(double time) = 0;

  /// Throws a SolveError if the state is not admissible.
  virtual void check(double time) = 0;

  /// Looks at the state after a step, for report() and advice().
  virtual void review(double time) = 0;

  /// Tells the user what the last review has found, since the state is a result.
  virtual void report() = 0;

  // ---- The size of the steps

  virtual const Schedule& schedule() = 0;

  /// A guess that is on the safe side.
  virtual double first_step() const = 0;

  /// The fastest rate at which the laws make this state grow or decay, point by point.
  virtual double reaction_rate(double time, const State& state) = 0;

  /// No disturbance of the present state grows faster than this by feeding on its motion.
  virtual double instability_rate(double time) = 0;
  /// The Courant number of a unit step.
  virtual double courant_rate() const = 0;

  /// The fastest rate at which a disturbance of this state decays.
  virtual double damping_rate(double time, const State& state) = 0;

  /// Whether Jacobians from before project() still tell how the equations answer its change.
  virtual bool jacobians_survive_projection() const = 0;

  /// The size of an error in each field of a step's solution; zero for those whose errors do not count.
  virtual PerField error_norms(const State& error, const State& solution) const = 0;

  /// The norms of what a step has done to each field.
  struct Motion {
    double step;
    PerField change;  ///< The largest in any stage.
    PerField turn;    ///< The difference of the rates at its two ends.
    PerField error;   ///< As estimated.
    PerField round_off;
    double solver_share;  ///< Of the allowed error, which the stages may have left.
  };
  /// The error that each field may have.
  virtual PerField allowed_errors(const State& solution, const Motion& motion) = 0;

  // ---- The way to a steady state

  struct TimeScales {
    double nominal;    ///< Of the data.
    double transport;  ///< Of the present state.
    double diffusion;  ///< The slowest; zero without any.
  };
  virtual TimeScales time_scales() = 0;

  /// What a long step has done to each field.
  struct SteadyStep {
    double step, transport_time, tolerance;
    PerField change, size, noise;
  };
  struct Steadiness {
    bool is_negligible;  ///< The change.
    bool is_still;       ///< What drives the state is itself only noise.
  };
  virtual Steadiness judge(const SteadyStep& step) = 0;

  // ---- For messages and checkpoints

  /// A typical size of each field.
  virtual PerField scales() const = 0;

  /// For the message of a failed run: sentences that each start with a space.
  virtual std::string advice() const = 0;

  /// A number that changes with the equations, and with their data at these two times.
  virtual double fingerprint(Interval times) = 0;
};
}  // namespace atwood
