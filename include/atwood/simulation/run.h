#pragma once

#include "atwood/base/timers.h"
#include "atwood/output/output.h"
#include "atwood/simulation/domain.h"
#include "atwood/storage/directory_lock.h"

namespace atwood {

/// What outlives a mesh: the case, the clock, the log and the open files. Simulation is its public face. All
/// calls are collective.
class Run {
 public:
  Run(Case description, const Communicator& communicator, std::ostream& log);

  /// For a run that is not resumed.
  void set_first_source(StateSource source) { first_source_ = std::move(source); }
  /// Makes the checks that execute() would, and writes nothing.
  void check(bool resumes);
  Row execute(bool resumes);

  const Domain& domain() const { return *domain_; }
  Output& output() { return output_; }
  const CheckpointStore& checkpoints() const { return checkpoints_; }

 private:
  Grid make_checked_grid(const Communicator& communicator);
  StateSource source_from_other_run();
  void fill(const StateSource& source);
  /// Checks the output directory and fills the domain, the same way from any source. Returns the checkpoint
  /// to resume, whose first state has gone into the flow.
  std::optional<Checkpoint> prepare(bool resumes);
  /// Takes the lock.
  void start(bool resumes, std::optional<DirectoryLock>& lock);
  Row record(bool writes_fields);
  bool passed_output_time(double previous_time) const;
  /// Returns whether the run must stop.
  bool save_if_due();
  void print(const std::vector<std::string>& notices);

  Stopwatch clock_;
  std::ostream log_;
  Case case_;
  CheckpointStore checkpoints_;
  std::unique_ptr<Domain> domain_;
  Output output_;
  StateSource first_source_;
  bool is_described_ = false;
  StageSolver::Work reported_work_;
  double earlier_seconds_ = 0;  ///< Of the runs before a resumed one.
};

}  // namespace atwood
