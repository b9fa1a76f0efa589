#pragma once

#include "atwood/implicit/cell_measures.h"
#include "atwood/implicit/evaluated_stage.h"
#include "atwood/linear/block_matrix.h"

namespace atwood {

/// The directions in which nothing holds the fluid as a whole: periodic ones, along walls without friction.
///
/// Only inertia fixes the mean velocity there. In creeping flow the round-off of pressure and viscous stress
/// outweighs it, and the fluid would wander. Both drop out of the balance of all momentum, so that takes
/// over.
class FreeDrift {
 public:
  /// Collective.
  explicit FreeDrift(const Equations& equations);

  /// Whether there is such a direction, and a stage of this step outlasts viscosity. Collective.
  bool may_start(const CellMeasures& flow, double step) const;
  /// Makes the flow's matrix regular, by holding one face's velocity as the pressure's constant is held.
  void pin(BlockMatrix& matrix) const;
  /// Adds the uniform velocity with which a stage's momentum changes as the forces demand. Collective.
  void balance(const EvaluatedStage& stage, State& state) const;

 private:
  void add_uniform(const Point& velocity, State& state) const;

  const Space& space_;
  const Model& model_;
  std::vector<Point> directions_;
};

}  // namespace atwood
