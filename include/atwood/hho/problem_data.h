#pragma once

#include <optional>

#include "atwood/hho/backflow.h"
#include "atwood/hho/boundary_values.h"

namespace atwood {

/// Puts the problem's data into the batches: boundary values, body force and viscosity. An expression is
/// evaluated again only if what it depends on has changed. All calls are collective.
class ProblemData {
 public:
  ProblemData(Discretization& discretization, const Problem& problem, std::vector<TransportedField> fields,
              double end_time);

  /// For the transport equations, which need no more.
  void update(double time);
  /// For all equations: the viscosity and the drag on backflow depend on the state.
  void update(double time, const State& state);

  /// The largest that the boundaries prescribe.
  double largest_speed(double time);
  /// A number that changes with the data, but not with the number of ranks.
  double fingerprint(double time, const State& state);
  const Backflow& backflow() const { return backflow_; }
  Backflow& backflow() { return backflow_; }

 private:
  void project_force(CellBatch& batch);
  void update_viscosity(const State& state);
  void evaluate_viscosity(CellBatch& batch, const Simd* density);

  Discretization& discretization_;
  const Fluid& fluid_;
  BoundaryValues boundary_values_;
  Backflow backflow_;
  Projector projector_;
  std::optional<double> time_;  ///< Of the data that the batches hold.
  bool viscosity_is_current_ = false;
};

}  // namespace atwood
