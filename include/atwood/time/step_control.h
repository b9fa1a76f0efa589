#pragma once

#include <limits>

#include "atwood/time/settings.h"
#include "atwood/time/stepper_memory.h"

namespace atwood {

/// Chooses the time steps. It divides the way to the next stop into equal steps, so none is a sliver. The
/// stops are the ends of the uniform steps or, for adaptive ones, the output times and the data's breaks.
class StepControl {
 public:
  static constexpr double never = std::numeric_limits<double>::infinity();

  /// `output_interval` may be zero or infinite. `first_step` is a guess for an adaptive run.
  StepControl(const TimeSettings& settings, double output_interval, int estimate_order, double first_step);

  bool is_adaptive() const { return !settings_.steps; }
  /// When the step from `time` ends. `courant_rate` is the Courant number of a unit step. The last two are
  /// what the data ask for, which uniform steps ignore.
  double step_end(double time, double courant_rate, double next_break = never, double longest = never) const;

  /// Returns whether to keep a step whose error, in units of the tolerance, is `error`.
  bool judge(double step, double error);
  void report_failure(double step);
  /// Forgets what earlier steps have shown, as the data have changed. The next is at most `step`.
  void start_anew(double step);
  /// Whether the steps have shrunk so far that trying again is pointless.
  bool is_hopeless() const;

  StepControlMemory remember() const {
    return {wanted_, largest_, ceiling_, last_error_constant_, ceiling_growth_};
  }
  void recall(const StepControlMemory& memory);

 private:
  double next_stop(double time, double next_break) const;

  const TimeSettings& settings_;
  double stop_interval_;
  int estimate_order_;
  double wanted_;          ///< By the error estimate.
  double ceiling_;         ///< Set by a failed solve.
  double ceiling_growth_;  ///< In each step; slow at first.
  double largest_;         ///< Of the recent steps that were kept, or else the first.
  double last_error_constant_ = 0;
};

}  // namespace atwood
