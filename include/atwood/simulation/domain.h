#pragma once

#include "atwood/api/solution.h"
#include "atwood/evolution/flow_evolution.h"
#include "atwood/simulation/case.h"
#include "atwood/storage/run_memory.h"
#include "atwood/time/integrator.h"

namespace atwood {
/// All that is built on one mesh, and ends with it. What must outlive it leaves as a RunMemory and the
/// states, and enters the next through a StartSource. All calls are collective.
struct Domain {
  /// Keeps a reference to the case.
  Domain(const Case& from, Grid grid, const Communicator& communicator);

  /// Builds the flow, anew if there is one. Without a source it holds the initial conditions.
  void fill(const StartSource& source, bool replaces_all = false);

  /// Builds the evolution and the integrator for that flow. The latter is yet to be started.
  void make_integrator(const FlowEvolution::Legacy& legacy = {});

  /// But for the wall time.
  RunMemory remember() const { return {evolution->remember(), integrator->remember()}; }

  /// These throw a std::logic_error before there is an integrator.
  DiscreteSolution solution() const;
  Solution solution_for_program() const;

  void describe(std::ostream& log) const;

  const Case& description;
  Mesh mesh;
  Problem problem;
  SolverSettings solver;  ///< The case's, with what the memory allows on this mesh.
  Notices notices;
  std::unique_ptr<DiscreteProblem> flow;
  std::unique_ptr<FlowEvolution> evolution;
  std::unique_ptr<Integrator> integrator;

 private:
  mutable std::unique_ptr<Discretization> view_;
};
}  // namespace atwood
