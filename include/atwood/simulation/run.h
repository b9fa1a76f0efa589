#pragma once

#include <set>
#include "atwood/api/initial_state.h"
#include "atwood/base/timers.h"
#include "atwood/output/output.h"
#include "atwood/simulation/adaptation.h"
#include "atwood/simulation/domain.h"
#include "atwood/storage/directory_lock.h"

namespace atwood {

/// What outlives a mesh: the case, the clock, the log and the open files. Simulation is its public face. All
/// calls are collective.
class Run {
 public:
  Run(Case description, const Communicator& communicator, std::ostream& log);

  /// For a run that is not resumed.
  void set_first_source(StateSource source);
  /// Makes the checks that execute() would, and writes nothing.
  void check(bool resumes);
  Row execute(bool resumes);

  const Domain& domain() const { return *domain_; }
  Output& output() { return output_; }
  const CheckpointStore& checkpoints() const { return checkpoints_; }

 private:
  /// What a checkpoint holds beside the state.
  struct Resumption {
    RunMemory memory;
    State rate;
  };

  Grid make_checked_grid(const Communicator& communicator);
  StartSource source_from_other_run();
  /// To the domain's present flow.
  void attach_output();
  /// What the chosen assembly cannot do with the present mesh and flow.
  void refuse_uncovered() const;
  /// Fills the domain for the start of a run, and refines its mesh to that.
  void fill_start(const StartSource& source);
  /// Adapts the mesh if that is due.
  void follow_flow();
  /// Checks the output directory and fills the domain, the same way from any source. Returns something if
  /// that was a checkpoint to resume.
  std::optional<Resumption> prepare(bool resumes);
  /// Takes the lock.
  void start(bool resumes, std::optional<DirectoryLock>& lock);
  Row record(bool writes_fields);
  bool passed_output_time(double previous_time) const;
  /// For a signal or the wall time.
  bool must_stop() const;
  void save_if_due(bool stops);
  void print(const std::vector<std::string>& notices);

  Stopwatch clock_;
  std::ostream log_;
  Case case_;
  CheckpointStore checkpoints_;
  std::unique_ptr<Domain> domain_;
  std::optional<Adaptation> adaptation_;
  Output output_;
  StartSource first_source_;
  bool has_own_source_ = false;
  bool is_described_ = false;
  std::set<std::string> printed_notices_;  ///< A new mesh finds the same things again.
  StageSolver::Work reported_work_;
  double earlier_seconds_ = 0;  ///< Of the runs before a resumed one.
};

}  // namespace atwood
