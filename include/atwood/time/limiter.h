#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/time/density_sampler.h"
#include "atwood/time/mean_redistribution.h"

namespace atwood {

/// Keeps the density within bounds: first the cells' means, then the polynomials about them.
///
/// Scaling a polynomial towards its mean (Zhang and Shu) flattens a whole interface to remove a small wiggle.
/// So the worst point is first pushed back to its bound, again and again, by the least change that will do;
/// the scaling only removes what is left.
class Limiter {
 public:
  explicit Limiter(const Discretization& discretization);

  /// Returns about the largest change. Collective.
  double apply(const Interval& bounds, State& state);

 private:
  /// Returns about the largest change.
  Simd limit_polynomials(const Interval& bounds, Simd* modes);
  void push_back_worst_point(const Interval& bounds, const std::array<Simd, 2>& range, Simd* modes);

  const Discretization& discretization_;
  MeanRedistribution redistribution_;
  DensitySampler sampler_;
  Matrix pushes_;  ///< For each point, the change of the modes that adds one there and keeps the mean.
  std::vector<double> means_;
};

}  // namespace atwood
