#pragma once

#include <functional>
#include <memory>

#include "atwood/form/solution.h"
#include "atwood/implicit/cell_measures.h"
#include "atwood/implicit/evaluated_stage.h"
#include "atwood/linear/fgmres.h"
#include "atwood/solver/settings.h"

namespace atwood {
/// Assembles Jacobians for the flow's stages, keeps them, and makes corrections with them.
/// There is one for each value of `solver/assembly`. All calls are collective.
class Corrector {
 public:
  using Factory = std::function<std::unique_ptr<Corrector>(Equations&, const SolverSettings&)>;

  /// Keeps a reference.
  explicit Corrector(Equations& equations)
      : equations_(equations),
        linearization_(equations.space().n_batches(), equations.space().layout().n_transported()) {}
  virtual ~Corrector() = default;

  /// One iteration on all equations. Counts the linear iterations of the flow and of diffusion. With
  /// `renews_jacobians` each is assembled just before its use. For `reduction`, see FaceSolver::solve.
  virtual Fgmres::Result apply(EvaluatedStage& stage, State& state, bool renews_jacobians,
                               double reduction) = 0;

  /// Renews the Jacobians, for a state whose transported fields are not to change.
  virtual void renew(EvaluatedStage& stage, State& state) = 0;

  /// One iteration on the flow's equations, with the kept Jacobian.
  virtual Fgmres::Result correct_flow(EvaluatedStage& stage, State& state, double reduction) = 0;

  /// Makes the velocity's normal part continuous after a change of mesh, with the kept Jacobian.
  virtual void restore_continuity(const EvaluatedStage& stage, State& state) = 0;

  /// Makes the rates of the purely advected fields fit a state that the limiter has changed. Diffusion
  /// forgets such a change too soon for that to help. `step` is that of the run.
  virtual void find_rates(const Data& data, double step, State& state, State& rate) = 0;

  /// For the output, if the weak form is not the kernels'.
  virtual DiscreteSolution::CellPressures cell_pressures() { return {}; }

  /// Whether multigrid has failed, and a factorisation has taken its place.
  virtual bool has_fallen_back() const = 0;

  /// Whether FGMRES has taken so long that a richer coarse level will pay.
  bool has_struggled() const { return has_struggled_; }
  void set_struggled(bool value) { has_struggled_ = value; }

  /// The derivatives of the user's laws that go with the kept Jacobians. Nothing else writes them.
  void linearize(const Selection& selection, double time, const State& state) {
    equations_.linearize(selection, time, state, linearization_);
  }
  const Linearization& linearization() const { return linearization_; }

  CellMeasures measures(const Data& data, const State& state) const {
    return {equations_.space(), equations_.model(), data, linearization_, state};
  }

  Equations& equations() const { return equations_; }

 private:
  Equations& equations_;
  Linearization linearization_;
  bool has_struggled_ = false;
};
}  // namespace atwood
