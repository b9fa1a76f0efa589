#pragma once

#include <ostream>

#include "atwood/base/timers.h"
#include "atwood/simulation/case.h"
#include "atwood/time/integrator.h"

namespace atwood {

/// A case from its mesh to its output. All calls are collective, and throw InputError or SolveError on all
/// ranks.
class Simulation {
 public:
  /// Builds the mesh and makes every check, but writes no file. The first rank reports to `log`.
  Simulation(Case description, const Communicator& communicator, std::ostream& log);

  /// Adds columns to the statistics.
  void add_postprocessor(Postprocessor postprocessor) { output_.add_postprocessor(std::move(postprocessor)); }

  /// Makes the checks of the output directory that run() would, and writes nothing.
  void check_directory(bool resumes) { load_checkpoint(resumes); }
  bool has_checkpoint() const { return checkpoints_.has_any(); }

  /// Returns the last row of the statistics. With `resumes`, it goes on from a checkpoint if there is one.
  Row run(bool resumes = false);

  /// False if run() has stopped early, for a signal or the wall time.
  bool is_finished() const { return integrator_ && integrator_->is_finished(); }
  const Mesh& mesh() const { return mesh_; }

 private:
  void describe() const;
  void print_notices();
  /// Nothing for a fresh start.
  std::optional<Checkpoint> load_checkpoint(bool resumes);
  void start(bool resumes);
  Row record(bool writes_fields);
  bool passed_output_time(double previous_time) const;
  /// Returns whether the run must stop.
  bool save_if_due();

  Stopwatch clock_;
  mutable std::ostream log_;
  Case case_;
  Mesh mesh_;
  Problem problem_;
  Flow flow_;
  Output output_;
  CheckpointStore checkpoints_;
  std::unique_ptr<Integrator> integrator_;
  StageSolver::Work reported_work_;
  double earlier_seconds_ = 0;  ///< Of the runs before a resumed one.
};

}  // namespace atwood
