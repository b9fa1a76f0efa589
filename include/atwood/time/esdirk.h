#pragma once

#include "atwood/time/integrator.h"
#include "atwood/time/rate_history.h"
#include "atwood/time/step_control.h"

namespace atwood {

/// Time stepping. Stage i solves F(W, (W - base) / (a_ii dt), t_i) = 0, where base = W_n + dt sum of a_ij
/// K_j, and its rate K_i is that quotient. So no mass matrix is inverted.
class Esdirk : public Integrator {
 public:
  Esdirk(Flow& flow, const TimeSettings& time, const SolverSettings& solver, double output_interval);

  void start() override;
  void advance() override;
  bool is_finished() const override { return progress_.time >= settings_.end_time; }
  const State& rate() const override { return rates_[0]; }
  Numbers save() const override;
  void resume(const Numbers& numbers, const State& rate) override;

 private:
  /// Into next_. Returns the number of implicit stages that converged.
  int solve_stages(double end);
  /// In units of the tolerance.
  double estimate_error(double end);
  /// The step's first acceleration is from before the limiter, and the error estimate would see that as a
  /// kink. This is roughly what it lacks, times a stage's step. Being rough, it is kept out of the solution.
  const State& limiter_kick(double end);
  double next_step_end() const;
  [[noreturn]] void give_up(double step, bool solver_failed) const;

  const TimeSettings& settings_;
  Tableau tableau_;
  StepControl control_;
  RateHistory rates_;
  State base_;
  State next_;
  State error_;
  bool was_limited_ = false;  ///< In the last step.
};

}  // namespace atwood
