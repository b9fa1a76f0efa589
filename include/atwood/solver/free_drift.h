#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/linear/block_matrix.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// The directions in which nothing holds the fluid as a whole: periodic ones, along walls without friction.
///
/// Only inertia fixes the mean velocity there. In creeping flow the round-off of pressure and viscous stress
/// outweighs it, and the fluid would wander. Both drop out of the balance of all momentum, so that takes
/// over.
class FreeDrift {
 public:
  /// Collective.
  FreeDrift(const Discretization& discretization, const Problem& problem);

  bool is_possible() const { return !directions_.empty(); }
  /// Makes the flow's matrix regular, by holding one face's velocity as the pressure's constant is held.
  void pin(BlockMatrix& matrix) const;
  /// Adds the uniform velocity with which a stage's momentum changes as the forces demand. Collective.
  void balance(const State& base, double step, State& state) const;

 private:
  void add_uniform(const Point& velocity, State& state) const;

  const Discretization& discretization_;
  std::vector<Point> directions_;
};

}  // namespace atwood
