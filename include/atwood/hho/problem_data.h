#pragma once

#include "atwood/hho/backflow.h"
#include "atwood/hho/boundary_values.h"

namespace atwood {

/// Puts the problem's data into the batches: boundary values, body force and viscosity. An expression is
/// evaluated again only if what it depends on has changed. All calls are collective.
class ProblemData {
 public:
  ProblemData(Discretization& discretization, const Problem& problem, double end_time = 1);

  void set_time(double time);
  /// To be called after set_time() and whenever the state has changed: the viscosity and the drag on
  /// backflow depend on it.
  void follow(const State& state);

  const BoundaryValues& boundary_values() const { return boundary_values_; }

  const Backflow& backflow() const { return backflow_; }
  Backflow& backflow() { return backflow_; }
  /// A number that changes with the data that the batches hold, but not with the number of ranks.
  double fingerprint() const;

 private:
  void update_viscosity(const State& state);
  void project_force(CellBatch& batch);
  void evaluate_viscosity(CellBatch& batch, const Simd* density);

  Discretization& discretization_;
  const Fluid& fluid_;
  BoundaryValues boundary_values_;
  Backflow backflow_;
  Projector projector_;
  std::optional<double> time_;
  bool viscosity_is_current_ = false;
};

}  // namespace atwood
