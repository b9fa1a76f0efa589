#pragma once

#include <optional>

#include "atwood/hho/backflow.h"
#include "atwood/hho/boundary_values.h"
#include "atwood/hho/cell_data.h"
#include "atwood/hho/equation_of_state.h"

namespace atwood {

/// Puts the problem's data into the batches, for a time and a state. All calls are collective.
class ProblemData {
 public:
  ProblemData(Discretization& discretization, const Problem& problem, std::vector<TransportedField> fields,
              double end_time);

  /// Those of the boundaries.
  void update(double time);
  /// For the flow's equations.
  void update(double time, const State& state) { update(Unknowns::flow, time, state); }
  void update(const Selection& equations, double time, const State& state);
  /// For the faces' equations of some fields, which have no sources.
  void update_fluxes(const Selection& fields, double time, const State& state);
  /// Adds what the Jacobian of these equations needs.
  void linearize(const Selection& equations, double time, const State& state);
  /// If there is an equation of state, makes the density follow the scalars.
  void derive_density(double time, State& state);
  /// From now on, a law that fails beyond the range of the data throws a SolveError and no InputError.
  void start_run();

  /// Whether diffusion carries mass.
  bool diffuses_mass() const { return !mass_carriers_.empty(); }
  /// That flux in a batch whose data are up to date, as CellBatch has it.
  void diffused_mass(int batch, double time, const State& state, std::vector<Vector3>& in_cell,
                     std::vector<Simd>& on_faces);

  /// The largest that the boundaries or the mean velocity prescribe.
  double largest_speed(double time);
  /// The one that is to be held; zero if there is none.
  Point mean_velocity(double time) const;
  const Problem& problem() const { return problem_; }
  const Backflow& backflow() const { return backflow_; }
  Backflow& backflow() { return backflow_; }

 private:
  Discretization& discretization_;
  const Problem& problem_;
  CellData cell_data_;
  std::vector<int> mass_carriers_;  ///< The diffusing fields that make up the density.
  BoundaryValues boundary_values_;
  Backflow backflow_;
  std::optional<EquationOfState> equation_of_state_;
  std::optional<double> time_;  ///< Of the boundaries' data.
};

}  // namespace atwood
