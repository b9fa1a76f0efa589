#pragma once

#include <functional>
#include <memory>

#include "atwood/base/notices.h"
#include "atwood/time/evolution.h"
#include "atwood/time/settings.h"
#include "atwood/time/stepper_memory.h"

namespace atwood {
/// Advances an Evolution, step by step, to the end time or to a steady state.
/// All calls are collective, and throw a SolveError if they cannot go on.
class Integrator {
 public:
  /// Keeps references to the first three. Adaptive steps land on the multiples of `output_interval`, unless
  /// it is zero.
  static std::unique_ptr<Integrator> make(Evolution& evolution, const TimeSettings& time, Notices& notices,
                                          double output_interval);

  virtual ~Integrator() = default;

  /// From the initial conditions.
  virtual void start() = 0;

  /// In place of start(), for a state from the same checkpoint.
  virtual void resume(const StepperMemory& memory, const State& rate) = 0;

  /// In place of start(), for a state from the last mesh.
  virtual void inherit(const StepperMemory& memory, const State& rate) = 0;

  /// Takes one step. Before it tries again it asks `should_stop`, and then returns false with the last step's
  /// state.
  virtual bool advance(const std::function<bool()>& should_stop = [] { return false; }) = 0;
  virtual bool is_finished() const = 0;

  /// The time derivative of the state.
  virtual const State& rate() const = 0;

  virtual StepperMemory remember() const = 0;

  /// The one that advance() will try first; zero on the way to a steady state.
  virtual double next_step() const { return 0; }

  /// Whether the data jump or bend at the present time.
  virtual bool is_at_switch() const { return false; }

  const Progress& progress() const { return progress_; }

 protected:
  explicit Integrator(Evolution& evolution) : evolution_(evolution) {}

  Evolution& evolution_;
  Progress progress_;
};
}  // namespace atwood
