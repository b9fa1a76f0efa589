#pragma once

#include "atwood/condense/condensed_system.h"

namespace atwood {

/// Holds the mean velocity along the periodic directions, with State::driving_force as the multiplier. All
/// calls are collective.
class MeanFlow {
 public:
  MeanFlow(const Space& space, const Model& model) : space_(space), model_(model) {}

  /// Finds how a state answers a uniform force, by a new Jacobian.
  void renew(CondensedSystem& system);
  /// Adds the force, and the answer to it, that give the state this mean velocity.
  void hold(const Point& velocity, State& state) const;

 private:
  Point mean_velocity(const State& state) const;

  const Space& space_;
  const Model& model_;
  std::vector<State> responses_;  ///< For each direction.
  Matrix inverse_;                ///< From the missing velocities to the responses' factors.
};

}  // namespace atwood
