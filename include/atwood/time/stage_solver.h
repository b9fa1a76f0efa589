#pragma once

#include "atwood/time/anderson.h"
#include "atwood/time/corrector.h"

namespace atwood {

/// Solves an implicit stage F(W, (W - base) / step, t) = 0, keeping Jacobians for as long as that pays.
/// All calls are collective.
class StageSolver {
 public:
  struct Stage {
    double time;
    double step;
    const State& base;
  };
  /// The error that may remain is the sum of two parts.
  struct Accuracy {
    double of_change;  ///< Relative to W - base.
    double of_state;   ///< Relative to W, for a step in which the flow crosses the domain.
  };
  struct Work {
    int nonlinear_iterations = 0;
    int linear_iterations = 0;  ///< On the system that has the flow.
    int jacobians = 0;
  };

  StageSolver(Discretization& discretization, ProblemData& data, const SolverSettings& settings,
              bool solves_density);

  /// From the guess in `state`. Returns whether it has converged.
  bool solve(const Stage& stage, const Accuracy& accuracy, State& state);
  /// The change that one iteration makes to the solved `state` for another base.
  const State& response(const Stage& stage, const State& state);

  /// Where the last solve was furthest from convergence.
  Point place_of_trouble() const;
  const Work& work() const { return work_; }
  /// The size of the updates that round-off alone caused in the last solve.
  const Discretization::Pair& round_off() const { return round_off_; }
  const SolverSettings& settings() const { return settings_; }
  Corrector& corrector() { return corrector_; }
  ProblemData& data() { return data_; }

 private:
  using Pair = Discretization::Pair;

  Pair iterate(const Stage& stage, const State& state, bool renews_jacobians, double reduction);
  /// Sets allowed_ and round_off_ for the last result.
  void measure_allowance(const Stage& stage, const Accuracy& accuracy);
  bool jacobians_are_due(const Stage& stage) const;
  void account(int iterations, double digits, bool had_new_jacobians);

  const Discretization& discretization_;
  ProblemData& data_;
  const SolverSettings& settings_;
  bool is_newton_;
  Corrector corrector_;
  Anderson anderson_;
  State change_;
  Pair allowed_;
  Pair round_off_;
  bool update_is_sound_ = false;  ///< A linear solve that fails may give a small update too.
  Work work_;

  double jacobian_step_ = 0;         ///< Of the kept Jacobians; zero if there are none.
  double digits_per_iteration_ = 0;  ///< Their pace when they were new.
  double wasted_iterations_ = 0;     ///< Since then, beyond that pace.
  bool cycle_is_too_weak_ = false;   ///< Whether they need FGMRES.
};

}  // namespace atwood
