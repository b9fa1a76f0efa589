#pragma once

#include <memory>

#include "atwood/data/backflow.h"
#include "atwood/data/boundary_laws.h"
#include "atwood/data/cell_laws.h"
#include "atwood/data/equation_of_state.h"
#include "atwood/form/weak_form.h"

namespace atwood {

/// The semi-discrete equations F(W, W_t, t) = 0 on a mesh: the weak form, with the laws that give its Data.
/// All calls are collective, but for those about one batch.
class Equations {
 public:
  /// Keeps references to the first three.
  Equations(const Space& space, const Model& model, const Problem& problem,
            const std::vector<TransportedField>& fields);

  const Space& space() const { return space_; }
  const Model& model() const { return model_; }
  const Problem& problem() const { return problem_; }
  WeakForm& weak_form() { return *weak_form_; }
  EquationOfState& equation_of_state() { return equation_of_state_; }
  Backflow& backflow() { return backflow_; }

  Data evaluate(double time, const State& state);
  /// The data of the same time, with the laws of some equations evaluated for another state.
  Data reevaluate(const Data& data, const Selection& equations, const State& state);
  /// The same for the faces' equations of some fields, which have no sources.
  Data reevaluate_diffusivities(const Data& data, const Selection& fields, const State& state);
  /// Renews what the Jacobian of these equations needs.
  void linearize(const Selection& equations, double time, const State& state, Linearization& linearization);
  /// From now on, a law that fails beyond the range of the data throws a SolveError and no InputError.
  void start_run();

  /// All rows.
  State residual(const State& state, const Rate& rate, const Data& data);

  /// Whether diffusion carries mass.
  bool diffuses_mass() const { return !mass_carriers_.empty(); }
  DiffusedMass diffused_mass(int batch, const State& state, const Data& data);

 private:
  const Space& space_;
  const Model& model_;
  const Problem& problem_;
  std::unique_ptr<WeakForm> weak_form_;
  CellLaws cell_laws_;
  BoundaryLaws boundary_laws_;
  Backflow backflow_;
  EquationOfState equation_of_state_;
  std::vector<int> mass_carriers_;  ///< The diffusing fields that make up the density.
  Data::Part<ByBatch<DiffusedMass>> no_diffused_mass_;
};

}  // namespace atwood
