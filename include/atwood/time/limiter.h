#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/time/mean_redistribution.h"

namespace atwood {

/// The lowest and highest density of each cell in a batch, at the quadrature points of the cell and its faces
/// and, if asked for, at the points that are drawn.
class DensitySampler {
 public:
  DensitySampler(const Element& element, bool includes_drawn_points);

  std::array<Simd, 2> range(const Simd* modes);

 private:
  const Polynomials& space_;
  int n_cell_points_;
  int n_face_points_;
  Table drawn_points_;
  std::vector<Simd> trace_;
  std::vector<Simd> values_;
};

/// Keeps the density within bounds: first the cells' means, then the polynomials about them, which are scaled
/// down as little as will do (Zhang and Shu).
class Limiter {
 public:
  explicit Limiter(const Discretization& discretization);

  /// Returns about the largest change. Collective.
  double apply(const Interval& bounds, State& state);

 private:
  Simd scale(const Interval& bounds, Simd* modes);

  const Discretization& discretization_;
  MeanRedistribution redistribution_;
  DensitySampler sampler_;
  std::vector<double> means_;
};

}  // namespace atwood
