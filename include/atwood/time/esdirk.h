#pragma once

#include "atwood/time/integrator.h"
#include "atwood/time/rate_history.h"
#include "atwood/time/step_control.h"

namespace atwood {
/// Time stepping. Stage i solves F(W, (W - base) / (a_ii dt), t_i) = 0, where base = W_n + dt sum of a_ij
/// K_j, and its rate K_i is that quotient. So no mass matrix is inverted.
class Esdirk : public Integrator {
 public:
  Esdirk(Evolution& evolution, const TimeSettings& time, Notices& notices, double output_interval);

  void start() override;
  void resume(const StepperMemory& memory, const State& rate) override;
  void inherit(const StepperMemory& memory, const State& rate) override;
  bool advance(const std::function<bool()>& should_stop) override;
  bool is_finished() const override { return progress_.time >= settings_.end_time; }
  const State& rate() const override { return rates_[0]; }
  StepperMemory remember() const override;
  double next_step() const override { return next_step_end() - progress_.time; }
  bool is_at_switch() const override { return schedule_.break_at(progress_.time) != nullptr; }

 private:
  /// What resume() and inherit() have in common.
  const TransientMemory& recall(const StepperMemory& memory, const State& rate);

  /// Forgets what earlier steps have shown about the size of the next.
  void start_anew();

  /// Counts a rejected step. Returns whether so many have brought the run so little nearer to its end that it
  /// is stuck.
  bool is_stuck();

  /// Of the step that has just been solved, but for its error.
  Evolution::Motion motion(double step) const;

  /// Finds the rate that fits the data from now on.
  void renew_rate();

  /// Into next_. Returns the number of implicit stages that converged.
  int solve_stages(double end);

  void accept_step(double end);

  /// In units of the tolerance. It is measured against what moves, or else against the whole fields.
  double estimate_error(double end, bool is_retry, bool is_of_whole);

  /// The step's first rate is partly from before the last projection, and the error estimate would see that
  /// as a kink. This is roughly what it lacks, times a stage's step. Being rough, it is kept out of the
  /// solution.
  const State& projection_kick(double end);

  double next_step_end() const;

  /// Of the data at the end of the last step.
  double fingerprint() const;

  void warn_of_unresolved_data() const;
  [[noreturn]] void give_up(double step, bool solver_failed) const;

  const TimeSettings& settings_;
  Notices& notices_;
  StageSolver& solver_;
  const Schedule& schedule_;
  double stage_tolerance_;
  Tableau tableau_;
  StepControl control_;
  RateHistory rates_;
  State base_;
  State next_;
  State error_;

  bool was_projected_ = false;         ///< In the last step.
  bool rate_is_stale_ = false;         ///< The data or the equations have changed since it was found.
  bool rate_is_inherited_ = false;     ///< From another mesh.
  double rate_step_ = 0;               ///< For which it was found, if no step has been taken since.
  int last_forced_step_ = -1000;       ///< The last that was kept in spite of its error.
  std::optional<Progress> last_look_;  ///< Of is_stuck().
};
}  // namespace atwood
