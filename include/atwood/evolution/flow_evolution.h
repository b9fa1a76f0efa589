#pragma once

#include <set>

#include "atwood/evolution/data_scan.h"
#include "atwood/evolution/discrete_problem.h"
#include "atwood/implicit/implicit_flow.h"
#include "atwood/time/evolution.h"

namespace atwood {
/// A DiscreteProblem as a time integrator sees it. It hands each question to the folder that can answer it.
class FlowEvolution final : public Evolution {
 public:
  /// What one hands to that of the next mesh.
  struct Legacy {
    ImplicitSystem::Work work;
    std::shared_ptr<const DataScan> scan;  ///< Null until it is needed.
    std::vector<Repairs> repairs;
  };

  /// Keeps references to the first four.
  FlowEvolution(DiscreteProblem& flow, const TimeSettings& time, const SolverSettings& solver,
                Notices& notices, const Corrector::Factory& make_corrector, Legacy legacy = {});

  Legacy bequeath() const { return {system_.work(), scan_, repairs_}; }
  /// For each transported field, since this process took up the run.
  const std::vector<Repairs>& repairs() const { return repairs_; }
  FlowMemory remember() const;
  ImplicitFlow& system() { return system_; }

  const Space& space() const override { return flow_.space(); }
  State& state() override { return flow_.state(); }
  int n_algebraic_on_face() const override;
  StageSolver& stage_solver() override { return solver_; }

  State find_rate(double time, double step, double tolerance) override;
  void refit_rate(double time, double step, State& rate) override;
  void fit_to_mesh(double time, double step, double stage_step, State& rate) override;

  bool prepare_step(Interval times, double step) override;
  double project(double time) override;
  void check(double time) override;
  void review(double time) override;
  void report() override;

  const Schedule& schedule() override { return scan().schedule; }
  double first_step() const override;
  double reaction_rate(double time, const State& state) override;
  double instability_rate(double time) override;
  double courant_rate() const override { return atwood::courant_rate(space(), flow_.state()); }
  double damping_rate(double time, const State& state) override;
  bool jacobians_survive_projection() const override;
  PerField error_norms(const State& error, const State& solution) const override;
  PerField allowed_errors(const State& solution, const Motion& motion) override;

  TimeScales time_scales() override;
  Steadiness judge(const SteadyStep& step) override;

  PerField scales() const override { return field_scales(flow_.model()); }
  std::string advice() const override;
  double fingerprint(Interval times) override;

 private:
  const DataScan& scan();

  DiscreteProblem& flow_;
  const TimeSettings& time_;
  Notices& notices_;
  ImplicitFlow system_;
  StageSolver solver_;
  std::shared_ptr<const DataScan> scan_;
  std::vector<Repairs> repairs_;
  Openings openings_;  ///< At the last review.
  std::set<int> reported_inlets_;
  bool has_told_of_density_;
};
}  // namespace atwood
