#pragma once

#include <map>
#include <memory>
#include <string>

#include "atwood/solver/stage_solver.h"
#include "atwood/time/data_schedule.h"
#include "atwood/time/flow.h"

namespace atwood {

/// Advances a Flow, step by step, to the end time or to a steady state. All calls are collective, and throw a
/// SolveError if they cannot go on.
class Integrator {
 public:
  struct Progress {
    int step = 0;
    double time = 0;  ///< Pseudo-time, on the way to a steady state.
    double time_step = 0;
    int rejected_steps = 0;
  };
  using Numbers = std::map<std::string, double>;

  /// What one integrator hands to that of the next mesh, beside the states.
  struct Legacy {
    Numbers numbers;
    StageSolver::Work work;
    std::shared_ptr<const DataSchedule> schedule = nullptr;
  };

  /// Adaptive steps land on the multiples of `output_interval`, unless it is zero.
  static std::unique_ptr<Integrator> make(Flow& flow, const TimeSettings& time, const SolverSettings& solver,
                                          double output_interval);
  /// In place of make() and start(), for a flow that was filled with the last mesh's state.
  static std::unique_ptr<Integrator> inherit(Flow& flow, const TimeSettings& time,
                                             const SolverSettings& solver, double output_interval,
                                             const Legacy& legacy, const State& rate);
  virtual ~Integrator() = default;

  /// From the initial conditions.
  virtual void start() = 0;
  virtual void advance() = 0;
  virtual bool is_finished() const = 0;
  /// The time derivative of the flow's state.
  virtual const State& rate() const = 0;

  /// With the state and its rate, these are all that a run needs to go on.
  virtual Numbers save() const;
  /// In place of start(), for a flow that was filled from the same checkpoint.
  virtual void resume(const Numbers& numbers, const State& rate);

  virtual Legacy bequeath() const { return {save(), work()}; }
  /// The one that advance() will try first; zero on the way to a steady state.
  virtual double next_step() const { return 0; }
  /// Whether the data jump or bend at the present time.
  virtual bool is_at_switch() const { return false; }

  const Progress& progress() const { return progress_; }
  const StageSolver::Work& work() const { return solver_.work(); }
  /// What the user should be told, since the last call.
  std::vector<std::string> take_notices();

 protected:
  Integrator(Flow& flow, const SolverSettings& settings);

  /// The end of inherit().
  virtual void settle(const Numbers& numbers, const State& rate) { resume(numbers, rate); }

  Flow& flow_;
  StageSolver solver_;
  Progress progress_;

 private:
  bool has_told_of_fallback_ = false;
};

}  // namespace atwood
