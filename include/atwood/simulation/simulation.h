#pragma once

#include <memory>
#include <ostream>

#include "atwood/api/initial_state.h"
#include "atwood/base/timers.h"
#include "atwood/output/statistics.h"
#include "atwood/simulation/case.h"

namespace atwood {

class Run;

/// A case from its mesh to its output. All calls are collective, and throw InputError or SolveError on all
/// ranks.
class Simulation {
 public:
  /// Builds the mesh and makes every check, but writes no file. Those that need the fields of
  /// `initial conditions/checkpoint` wait for check_directory() or run(). The first rank reports to `log`.
  Simulation(Case description, const Communicator& communicator, std::ostream& log);
  ~Simulation();

  /// Adds columns to the statistics.
  void add_postprocessor(Postprocessor postprocessor);
  /// Takes the place of the initial conditions, unless the run is resumed. See bridge/dof_vector.h.
  void set_initial_fields(StateSource source);

  /// Makes the checks of the output directory that run() would, and writes nothing.
  void check_directory(bool resumes);
  bool has_checkpoint() const;

  /// Returns the last row of the statistics. With `resumes`, it goes on from a checkpoint if there is one.
  Row run(bool resumes = false);

  /// False if run() has stopped early, for a signal or the wall time.
  bool is_finished() const;
  const Mesh& mesh() const;
  /// After run(), the last state.
  Solution solution() const;

 private:
  std::unique_ptr<Run> run_;
};

}  // namespace atwood
