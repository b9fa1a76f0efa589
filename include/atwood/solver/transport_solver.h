#pragma once

#include <list>
#include <map>
#include <optional>

#include "atwood/hho/condensed_system.h"
#include "atwood/hho/face_density.h"
#include "atwood/hho/problem_data.h"
#include "atwood/solver/settings.h"
#include "atwood/solver/stage.h"

namespace atwood {

/// Corrects the transported fields for a given velocity. Each has its own linear system, unless sources tie
/// it to others. All calls are collective.
class TransportSolver {
 public:
  TransportSolver(const Discretization& discretization, ProblemData& data, const SolverSettings& settings);

  /// The flow with those fields that are solved for and that `is_wanted`, and all that is tied to them.
  Selection with_flow(const std::function<bool(int)>& is_wanted) const;

  /// See FaceDensity.
  void solve_faces(const Stage& stage, State& state);
  const std::vector<double>& face_weights() const;
  void note_jacobian(const Selection& fields);

  /// Renews the Jacobians of all fields but the `others`, which are somebody else's.
  void renew(const Stage& stage, const State& state, const Selection& others);
  /// With those Jacobians. Counts the linear iterations of the fields that diffuse.
  Fgmres::Result correct(const Stage& stage, State& state, double reduction);

  /// Makes the rates of the purely advected fields fit a state that the limiter has changed. Diffusion
  /// forgets such a change too soon for that to help. `step` is that of the run.
  void find_rates(double time, double step, State& state, State& rate);

 private:
  struct Group {
    explicit Group(const Selection& selection) : fields(selection) {}

    Selection fields;
    std::optional<CondensedSystem> system;
    bool has_struggled = false;
  };

  /// Density stabilisation couples the cells' rates, so they take a solve.
  void solve_for_rate(int field, double step, const State& state, State& rate);

  const Discretization& discretization_;
  ProblemData& data_;
  const SolverSettings& settings_;
  std::list<Group> groups_;
  std::optional<FaceDensity> faces_;
  std::map<int, CondensedSystem> rate_systems_;
};

}  // namespace atwood
