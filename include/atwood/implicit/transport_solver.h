#pragma once

#include <list>
#include <map>
#include <optional>

#include "atwood/condense/condensed_system.h"
#include "atwood/condense/face_density.h"
#include "atwood/implicit/corrector.h"

namespace atwood {

/// Corrects the transported fields for a given velocity. Each has its own linear system, unless sources tie
/// it to others. All calls are collective.
class TransportSolver {
 public:
  /// As a part of `owner`, which has the linearization.
  TransportSolver(Corrector& owner, const SolverSettings& settings);

  /// The flow with those fields that are solved for and that `is_wanted`, and all that is tied to them.
  Selection with_flow(const std::function<bool(int)>& is_wanted) const;

  /// See FaceDensity.
  void solve_faces(EvaluatedStage& stage, State& state);
  const std::vector<double>& face_weights() const;
  void note_jacobian(const Selection& fields);

  /// Renews the Jacobians of all fields but the `others`, which are somebody else's.
  void renew(const EvaluatedStage& stage, const State& state, const Selection& others);
  /// With those Jacobians. Counts the linear iterations of the fields that diffuse.
  Fgmres::Result correct(EvaluatedStage& stage, State& state, double reduction);

  /// See Corrector.
  void find_rates(const Data& data, double step, State& state, State& rate);

 private:
  struct Group {
    explicit Group(const Selection& selection) : fields(selection) {}

    Selection fields;
    std::optional<CondensedSystem> system;
    bool has_struggled = false;
  };

  /// Density stabilisation couples the cells' rates, so they take a solve.
  void solve_for_rate(int field, const Data& data, double step, const State& state, State& rate);

  Corrector& owner_;
  Equations& equations_;
  const Space& space_;
  const Model& model_;
  const SolverSettings& settings_;
  std::list<Group> groups_;
  std::optional<FaceDensity> faces_;
  std::map<int, CondensedSystem> rate_systems_;
};

}  // namespace atwood
