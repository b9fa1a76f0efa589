#pragma once

#include "atwood/solver/allowance.h"
#include "atwood/solver/anderson.h"

namespace atwood {

/// Solves an implicit stage, keeping Jacobians for as long as that pays. All calls are collective.
class StageSolver {
 public:
  struct Work {
    int nonlinear_iterations = 0;
    int linear_iterations = 0;  ///< On the flow, and on the fields that diffuse.
    int jacobians = 0;
  };

  StageSolver(Discretization& discretization, ProblemData& data, const SolverSettings& settings);

  /// From the guess in `state`. Returns whether it has converged.
  bool solve(const Stage& stage, const Accuracy& accuracy, State& state);
  /// After a change of mesh, makes the normal velocity continuous again, and fits the faces and the
  /// velocity's rate to the state. The Jacobians that this takes serve the next stage, if it has this step.
  void settle(double time, double step, State& state, State& rate);

  /// The change that one iteration makes to the solved `state` for another base.
  const State& response(const Stage& stage, const State& state);

  /// Where the last solve was furthest from convergence.
  Point place_of_trouble() const;
  /// Why the last solve that has failed did so, and what may help. It starts with a space.
  std::string advice() const;
  /// Whether the last solve has left the fluid exactly at rest.
  bool is_at_rest() const { return is_at_rest_; }
  const Work& work() const { return work_; }
  void count_from(const Work& earlier) { work_ = earlier; }
  /// How much of the last solution may be round-off, of the solve or of the data.
  const PerField& round_off() const { return round_off_.of_solution; }
  const SolverSettings& settings() const { return settings_; }
  Corrector& corrector() { return corrector_; }
  ProblemData& data() { return data_; }

 private:
  enum class Failure { divergence, slow_progress, linear_solver, law };
  /// How one solve is going.
  struct Course {
    bool renews;             ///< The Jacobians, in the next iteration.
    double reduction;        ///< For its linear solves.
    double first_speed = 0;  ///< Of the first iterate, or else of the data.
    int n_stalls = 0;
    int n_face_renewals = 0;
    double doubtful_face_update = 0;     ///< The last one, if it was large and the next must show why.
    std::vector<PerField> updates = {};  ///< Since the acceleration has started anew.
  };
  enum class Verdict { goes_on, starts_anew, converged, failed };

  /// The body of solve().
  bool converge(const Stage& stage, const Accuracy& accuracy, State& state);
  /// Whether a fluid at rest stays so, but for round-off; `state` is then the solution. Its transported
  /// fields are held, since buoyancy would amplify the round-off.
  bool stays_at_rest(const Stage& stage, State& state);
  PerField iterate(const Stage& stage, const State& state, bool renews_jacobians, double reduction);
  /// Sets allowed_ and round_off_ for the last result.
  void measure_allowance(const Stage& stage, const Accuracy& accuracy);
  /// Of an update, in units of the allowance. The newest has age 0.
  double error(const Course& course, std::size_t age) const;
  /// Judges the last update of `state`, and makes that the next iterate or the solution.
  Verdict judge(const Stage& stage, bool is_far, Course& course, State& state);
  /// The same, by the faces' velocities alone.
  Verdict judge_faces(bool cells_have_converged, Course& course, State& state);
  Verdict react_to_stall(const Stage& stage, const State& state, Course& course);
  bool jacobians_are_due(const Stage& stage) const;
  void account(const Course& course, bool had_new_jacobians);

  const Discretization& discretization_;
  ProblemData& data_;
  const SolverSettings& settings_;
  bool is_newton_;
  bool may_rest_;  ///< Whether the fields that diffuse or react are all passive.
  Corrector corrector_;
  Anderson anderson_;
  State change_;
  PerField allowed_;
  RoundOff round_off_;
  bool is_at_rest_ = false;
  bool update_is_sound_ = false;  ///< A linear solve that fails may give a small update too.
  Failure failure_ = Failure::divergence;
  std::string failed_law_;  ///< Its message.
  Work work_;

  double jacobian_step_ = 0;         ///< Of the kept Jacobians; zero if there are none.
  double digits_per_iteration_ = 0;  ///< Their pace when they were new.
  double wasted_iterations_ = 0;     ///< Since then, beyond that pace.
  bool cycle_is_too_weak_ = false;   ///< Whether they need FGMRES.
};

}  // namespace atwood
