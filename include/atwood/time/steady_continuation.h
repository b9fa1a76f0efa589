#pragma once

#include "atwood/time/integrator.h"

namespace atwood {
/// Finds a steady state by pseudo-transient continuation: ever longer backward Euler steps, each solved
/// roughly. They stay finite, since the steady equations alone need not determine the state.
class SteadyContinuation : public Integrator {
 public:
  explicit SteadyContinuation(Evolution& evolution);

  void start() override;
  void resume(const StepperMemory& memory, const State& rate) override;
  void inherit(const StepperMemory& memory, const State& rate) override;
  bool advance(const std::function<bool()>& should_stop) override;
  bool is_finished() const override { return is_steady_; }
  const State& rate() const override { return rate_; }
  StepperMemory remember() const override { return {progress_, SteadyMemory{step_}}; }

 private:
  /// Into next_, and its change into change_. Returns whether it has converged.
  bool solve_step();

  /// How fast the last step's change has grown, in the field where it grows fastest, times that step.
  double growth() const;
  [[noreturn]] void give_up(const Point& place) const;

  StageSolver& solver_;
  double step_ = 0;
  bool seems_steady_ = false;  ///< By the last step, which may have been solved too loosely to tell.
  bool is_steady_ = false;
  State next_;
  State change_;
  State rate_;
  int first_step_ = 0;  ///< Of this solve.
};
}  // namespace atwood
