#pragma once

#include "atwood/solver/anderson.h"
#include "atwood/solver/implicit_system.h"
#include "atwood/solver/settings.h"

namespace atwood {

/// Solves an implicit stage, keeping Jacobians for as long as that pays. All calls are collective.
class StageSolver {
 public:
  using Work = ImplicitSystem::Work;

  /// Keeps references to its arguments.
  StageSolver(ImplicitSystem& system, const SolverSettings& settings);

  /// From the guess in `state`. Returns whether it has converged.
  bool solve(const Stage& stage, const Accuracy& accuracy, State& state);

  /// The change that one iteration makes to the solved `state` for another base.
  const State& response(const Stage& stage, const State& state);

  /// Where the last solve was furthest from convergence.
  Point place_of_trouble() const;
  /// Why the last solve that has failed did so, and what may help. It starts with a space.
  std::string advice() const;
  /// Whether the last solve has needed no iteration; see StageEquations::prepare.
  bool is_at_equilibrium() const { return is_at_equilibrium_; }

  const Work& work() const { return system_.work(); }
  /// How much of the last solution may be round-off, of the solve or of the data.
  const PerField& round_off() const { return allowance_.round_off.of_solution; }
  const SolverSettings& settings() const { return settings_; }

 private:
  enum class Failure { divergence, slow_progress, linear_solver, law };
  /// How one solve is going.
  struct Course {
    StageEquations& equations;
    bool renews;               ///< The Jacobians, in the next iteration.
    double reduction;          ///< For its linear solves.
    PerField first_size = {};  ///< The typical one of the first iterate.
    int n_stalls = 0;
    int n_algebraic_renewals = 0;
    double doubtful_update = 0;  ///< The last algebraic one, if it was large and the next must show why.
    std::vector<PerField> updates = {};  ///< Since the acceleration has started anew.
  };
  enum class Verdict { goes_on, starts_anew, converged, failed };

  /// The body of solve().
  bool converge(const Stage& stage, const Accuracy& accuracy, State& state);
  PerField iterate(StageEquations& equations, const State& state, bool renews_jacobians, double reduction);

  /// For the last result.
  void measure_allowance(const StageEquations& equations, const Stage& stage, const Accuracy& accuracy);
  /// Of an update, in units of the allowance. The newest has age 0.
  double error(const Course& course, std::size_t age) const;
  /// Judges the last update of `state`, and makes that the next iterate or the solution.
  Verdict judge(bool is_far, Course& course, State& state);
  /// The same, by the algebraic unknowns alone.
  Verdict judge_algebraic(Course& course, State& state);

  Verdict react_to_stall(const State& state, Course& course);
  bool jacobians_are_due(const Stage& stage) const;
  void account(const Course& course, bool had_new_jacobians);

  ImplicitSystem& system_;
  const Space& space_;
  const SolverSettings& settings_;
  bool is_newton_;
  Anderson anderson_;
  State change_;
  Allowance allowance_;

  bool is_at_equilibrium_ = false;
  bool update_is_sound_ = false;  ///< A linear solve that fails may give a small update too.
  Failure failure_ = Failure::divergence;
  std::string failed_law_;  ///< Its message.

  double digits_per_iteration_ = 0;  ///< The pace of the kept Jacobians when they were new.
  double wasted_iterations_ = 0;     ///< Since then, beyond that pace.
  bool cycle_is_too_weak_ = false;   ///< Whether they need FGMRES.
};

}  // namespace atwood
