#pragma once

#include "atwood/simulation/case.h"
#include "atwood/time/integrator.h"

namespace atwood {

/// All that is built on one mesh, and ends with it. What must outlive it leaves as Integrator::save() and the
/// states, and enters the next through a StateSource. All calls are collective.
struct Domain {
  /// Keeps a reference to the case.
  Domain(const Case& from, Grid grid, const Communicator& communicator);

  /// Builds the flow, anew if there is one. Without a source it holds the initial conditions.
  void fill(const StateSource& source, bool replaces_all = false);
  /// Throws a std::logic_error before there is an integrator.
  Solution solution() const;
  void describe(std::ostream& log) const;

  const Case& description;
  Mesh mesh;
  Problem problem;
  SolverSettings solver;             ///< The case's, with what the memory allows on this mesh.
  std::vector<std::string> notices;  ///< About its shape.
  std::unique_ptr<Flow> flow;
  std::unique_ptr<Integrator> integrator;
};

}  // namespace atwood
