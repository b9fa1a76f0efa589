#pragma once

#include "atwood/bounds/mean_redistribution.h"
#include "atwood/space/field_sampler.h"
#include "atwood/space/space.h"

namespace atwood {

/// Keeps a transported field within bounds: first the cells' means, then the polynomials about them.
///
/// Scaling a polynomial towards its mean (Zhang and Shu) flattens a whole interface to remove a small wiggle.
/// So the points that are out of bounds are first pushed back, again and again, by a small change of the
/// higher modes; the scaling only removes what is left.
class Limiter {
 public:
  explicit Limiter(const Space& space);

  /// Returns about the largest change. Collective.
  double apply(const Interval& bounds, State& state, int field = 0);
  /// The first part alone.
  double apply_to_means(const Interval& bounds, State& state, int field);

 private:
  /// Returns about the largest change.
  Simd limit_polynomials(const Interval& bounds, const Batch& batch, Simd* modes);
  /// Keeps the pushes from varying along an axis along which the density hardly does. The sample points are
  /// no quadrature rule, so a level layer would otherwise get ripples, and start to move.
  void spare_level_axes(const Simd* modes);
  /// All points at once: choosing the worst would let round-off break a symmetry.
  void push_back(const Interval& bounds, Simd* modes);

  const Space& space_;
  MeanRedistribution redistribution_;
  FieldSampler sampler_;
  Table moments_;                   ///< From values at the sampler's points to their sums with each mode.
  std::vector<double> compliance_;  ///< How readily each mode gives way.
  std::vector<std::vector<int>> modes_along_;  ///< For each axis of a hypercube, those that vary along it.
  std::vector<Simd> cell_compliance_;          ///< For the batch at hand.
  std::vector<double> reach_;  ///< The root of how far each point moves when it is pushed alone.
  std::vector<Simd> excess_;
  std::vector<Simd> direction_;
  std::vector<double> means_;
};

}  // namespace atwood
