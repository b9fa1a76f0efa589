#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/problem/problem.h"
#include "atwood/time/extremes.h"

namespace atwood {

/// The range of the initial density and of the densities that the boundaries have offered so far. Pure
/// advection keeps the exact density inside it. All calls are collective.
class DensityRange {
 public:
  /// `initial_state` is the projection of the initial conditions.
  DensityRange(const Discretization& discretization, const Problem& problem, const State& initial_state);

  /// Takes in the boundary data of a span of time.
  void widen(Interval times);
  void include(Interval values);

  const Interval& interval() const { return interval_; }
  /// Whether the density is one constant, now and for ever.
  bool is_uniform() const { return is_uniform_; }

 private:
  void search_boundaries(Interval times);

  const Communicator& communicator_;
  int samples_per_axis_;
  std::vector<AffineMap> faces_;
  std::vector<std::pair<const Expression*, Point>> densities_and_normals_;
  bool depends_on_time_ = false;
  bool is_uniform_;
  Interval interval_;
};

}  // namespace atwood
