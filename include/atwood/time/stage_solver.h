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
    /// Whether to use new Jacobians and close linear solves, so that a small update proves a small residual.
    bool is_strict = false;
  };
  enum class Failure { divergence, slow_progress, linear_solver };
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
  /// Of the last solve that has failed.
  Failure failure() const { return failure_; }
  /// Whether the last solve has left the fluid exactly at rest.
  bool is_at_rest() const { return is_at_rest_; }
  const Work& work() const { return work_; }
  /// How much of the last solution may be round-off, of the solve or of the data.
  const Discretization::Pair& round_off() const { return uncertainty_; }
  const SolverSettings& settings() const { return settings_; }
  Corrector& corrector() { return corrector_; }
  ProblemData& data() { return data_; }

 private:
  using Pair = Discretization::Pair;

  Pair iterate(const Stage& stage, const State& state, bool renews_jacobians, double reduction);
  /// Sets allowed_ and round_off_ for the last result.
  void measure_allowance(const Stage& stage, const Accuracy& accuracy);
  /// Whether a fluid at rest stays so, but for round-off; `state` is then the solution. Its density is held,
  /// since buoyancy would amplify the round-off.
  bool stays_at_rest(const Stage& stage, State& state);
  /// Sets round_off_ and uncertainty_, for a state of this size.
  void measure_round_off(const Stage& stage, const State& state, const Pair& size);
  double density_contrast(const Pair& size) const;
  /// How far the last update of this iterate has moved the faces' velocities, relative to the speed. Zero
  /// where viscosity holds them.
  double face_update(const State& iterate) const;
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
  Pair round_off_;  ///< Of an update.
  Pair uncertainty_;
  double speed_ = 0;  ///< Of the last result that was measured, or of its boundaries.
  bool is_at_rest_ = false;
  Failure failure_ = Failure::divergence;
  bool update_is_sound_ = false;  ///< A linear solve that fails may give a small update too.
  Work work_;

  double jacobian_step_ = 0;         ///< Of the kept Jacobians; zero if there are none.
  double digits_per_iteration_ = 0;  ///< Their pace when they were new.
  double wasted_iterations_ = 0;     ///< Since then, beyond that pace.
  bool cycle_is_too_weak_ = false;   ///< Whether they need FGMRES.
};

}  // namespace atwood
