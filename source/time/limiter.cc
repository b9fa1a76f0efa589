#include "atwood/time/limiter.h"

#include "atwood/base/timers.h"

namespace atwood {

Limiter::Limiter(const Discretization& discretization)
    : discretization_(discretization),
      redistribution_(discretization.mesh()),
      sampler_(discretization.element(), true),
      pushes_(
          Basis(discretization.element().shape, discretization.element().degree).values(sampler_.points())),
      means_(discretization.mesh().cells().size()) {
  // High modes give way first, so the interface keeps its place and its slope.
  for (int q = 0; q < pushes_.n_rows(); ++q) {
    double gain = 0;
    pushes_(q, 0) = 0;
    for (int i = 1, degree = 1; i < pushes_.n_columns(); ++i) {
      if (i == n_polynomials(discretization.mesh().dimension(), degree))
        ++degree;
      const double value = pushes_(q, i);
      pushes_(q, i) *= std::pow(degree, 3);
      gain += value * pushes_(q, i);
    }
    for (int i = 1; i < pushes_.n_columns(); ++i)
      pushes_(q, i) = gain > 1e-8 ? pushes_(q, i) / gain : 0;
  }
}

double Limiter::apply(const Interval& bounds, State& state) {
  const Timer timer(Task::limiter);
  const int first = discretization_.layout().cell_density.first;
  for (int c = 0; c < static_cast<int>(means_.size()); ++c)
    means_[c] = lanes_of(state.cells(c / lanes)[first])[c % lanes];
  redistribution_.apply(bounds, means_);
  Simd change = 0;
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    Simd* modes = state.cells(b) + first;
    const Simd means([&](int lane) { return means_[discretization_.batch(b).cell(lane)]; });
    change = max(change, abs(means - std::exchange(modes[0], means)));
    change = max(change, limit_polynomials(bounds, modes));
  }
  return discretization_.communicator().max(hmax(change));
}

Simd Limiter::limit_polynomials(const Interval& bounds, Simd* modes) {
  constexpr int most_pushes = 40;
  const Simd mean = modes[0];
  Simd factor;
  Simd change = 0;
  for (int push = 0;; ++push) {
    const auto range = sampler_.range(modes);
    const auto& [lowest, highest] = range;
    factor = 1;
    where(highest > bounds[1], factor) = (bounds[1] - mean) / (highest - mean);
    where(lowest < bounds[0], factor) = min(factor, (bounds[0] - mean) / (lowest - mean));
    const Simd flattening = (1 - factor) * (highest - lowest);
    if (push == 0)
      change = flattening;
    if (push == most_pushes || hmax(flattening) < 1e-13 * bounds[1])
      break;
    push_back_worst_point(bounds, range, modes);
  }
  for (int i = 1; i < pushes_.n_columns(); ++i)
    modes[i] *= factor;
  return change;
}

void Limiter::push_back_worst_point(const Interval& bounds, const std::array<Simd, 2>& range, Simd* modes) {
  constexpr double overshoot = 1.2;
  const auto is_high = range[1] - bounds[1] > bounds[0] - range[0];
  Simd worst = range[0];
  where(is_high, worst) = range[1];
  const Simd excess = worst - min(max(worst, Simd(bounds[0])), Simd(bounds[1]));

  Simd point = 0;
  for (int q = 0; q < pushes_.n_rows(); ++q)
    where(sampler_.values()[q] == worst, point) = q;
  std::array<const double*, lanes> rows;
  for (int lane = 0; lane < lanes; ++lane)
    rows[lane] = pushes_.row(static_cast<int>(point[lane]));
  for (int i = 1; i < pushes_.n_columns(); ++i)
    modes[i] -= overshoot * excess * Simd([&](auto lane) { return rows[lane][i]; });
}

}  // namespace atwood
