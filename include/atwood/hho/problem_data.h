#pragma once

#include "atwood/hho/boundary_values.h"

namespace atwood {

/// Puts the problem's data into the batches: boundary values, body force and viscosity. An expression is
/// evaluated again only if what it depends on has changed. All calls are collective.
class ProblemData {
 public:
  ProblemData(Discretization& discretization, const Problem& problem);

  void set_time(double time);
  /// To be called after set_time() and whenever the density has changed.
  void update_viscosity(const State& state);

  const BoundaryValues& boundary_values() const { return boundary_values_; }

 private:
  void project_force(CellBatch& batch);
  void evaluate_viscosity(CellBatch& batch, const Simd* density);

  Discretization& discretization_;
  const Fluid& fluid_;
  BoundaryValues boundary_values_;
  Projector projector_;
  std::optional<double> time_;
  bool viscosity_is_current_ = false;
};

}  // namespace atwood
