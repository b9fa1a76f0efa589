#include "atwood/bounds/limiter.h"

#include "atwood/base/timers.h"

namespace atwood {

static std::vector<double> true_volumes(const Space& space) {
  std::vector<double> volumes;
  for (const Batch& batch : space.batches())
    volumes.insert(volumes.end(), lanes_of(batch.true_volume), lanes_of(batch.true_volume) + batch.n_cells);
  return volumes;
}

Limiter::Limiter(const Space& space)
    : space_(space),
      redistribution_(space.mesh(), true_volumes(space)),
      sampler_(space.element(), true),
      excess_(sampler_.points().size()),
      direction_(space.layout().cell_density.size),
      means_(space.mesh().cells().size()) {
  // The mean stays, and high modes give way first, so the interface keeps its place and its slope.
  for (int degree = 0; degree <= space.element().degree; ++degree)
    compliance_.resize(n_polynomials(space.mesh().dimension(), degree), std::pow(degree, 3));
  const Matrix values = Basis(space.element().shape, space.element().degree).values(sampler_.points());
  moments_ = Table(values.transposed());
  for (int q = 0; q < values.n_rows(); ++q) {
    double square = 0;
    for (int i = 0; i < values.n_columns(); ++i)
      square += compliance_[i] * values(q, i) * values(q, i);
    reach_.push_back(std::sqrt(square));
  }

  const Shape shape = space.element().shape;
  const Matrix gradient = Basis(shape, space.element().degree).gradient();
  modes_along_.resize(shape.is_simplex ? 0 : shape.dimension);
  for (int axis = 0; axis < static_cast<int>(modes_along_.size()); ++axis)
    for (int i = 0; i < gradient.n_columns(); ++i) {
      double slope = 0;
      for (int row = axis; row < gradient.n_rows(); row += shape.dimension)
        slope += std::abs(gradient(row, i));
      if (slope > 1e-8)
        modes_along_[axis].push_back(i);
    }
}

double Limiter::apply(const Interval& bounds, State& state, int field) {
  const Timer timer(Task::limiter);
  Simd change = apply_to_means(bounds, state, field);
  for (int b = 0; b < space_.n_batches(); ++b)
    change = max(change, limit_polynomials(bounds, space_.batch(b),
                                           state.cells(b) + space_.layout().cell_field(field).first));
  return space_.communicator().max(hmax(change));
}

double Limiter::apply_to_means(const Interval& bounds, State& state, int field) {
  const Timer timer(Task::limiter);
  const int first = space_.layout().cell_field(field).first;
  for (int b = 0; b < space_.n_batches(); ++b) {
    const Batch& batch = space_.batch(b);
    const Simd means = batch.mean(state.cells(b) + first);
    std::copy_n(lanes_of(means), batch.n_cells, &means_[batch.first_cell]);
  }
  redistribution_.apply(bounds, means_);
  Simd change = 0;
  for (int b = 0; b < space_.n_batches(); ++b) {
    Simd* modes = state.cells(b) + first;
    const Simd means([&](int lane) { return means_[space_.batch(b).cell(lane)]; });
    change = max(change, abs(means - space_.batch(b).mean(modes)));
    space_.batch(b).set_mean(means, modes);
  }
  return space_.communicator().max(hmax(change));
}

Simd Limiter::limit_polynomials(const Interval& bounds, const Batch& batch, Simd* modes) {
  constexpr int most_pushes = 40;
  // That of a curved cell is within the bounds only to round-off.
  const Simd mean = min(max(batch.mean(modes), Simd(bounds[0])), Simd(bounds[1]));
  Simd factor;
  Simd change = 0;
  for (int push = 0;; ++push) {
    const auto [lowest, highest] = sampler_.range(modes);
    factor = 1;
    where(highest > bounds[1], factor) = (bounds[1] - mean) / (highest - mean);
    where(lowest < bounds[0], factor) = min(factor, (bounds[0] - mean) / (lowest - mean));
    const Simd flattening = (1 - factor) * (highest - lowest);
    if (push == 0)
      change = flattening;
    if (push == most_pushes || hmax(flattening) < round_off_of(bounds))
      break;
    if (push == 0)
      spare_level_axes(modes);
    push_back(bounds, modes);
    batch.set_mean(mean, modes);
  }
  for (int i = 1; i < moments_.n_rows(); ++i)
    modes[i] *= factor;
  batch.set_mean(mean, modes);
  return change;
}

void Limiter::spare_level_axes(const Simd* modes) {
  // An axis counts in full once it has this share of the variance: a tilt of six degrees.
  constexpr double full_share = 0.01;
  cell_compliance_.assign(compliance_.begin(), compliance_.end());
  Simd variance = std::numeric_limits<double>::min();
  for (int i = 1; i < moments_.n_rows(); ++i)
    variance += modes[i] * modes[i];
  for (const std::vector<int>& varying : modes_along_) {
    Simd part = 0;
    for (const int i : varying)
      part += modes[i] * modes[i];
    const Simd activity = min(part / variance / full_share, Simd(1));
    for (const int i : varying)
      cell_compliance_[i] *= activity;
  }
}

void Limiter::push_back(const Interval& bounds, Simd* modes) {
  Simd squared_excess = 0;
  Simd total_reach = 0;
  for (std::size_t q = 0; q < excess_.size(); ++q) {
    const Simd& value = sampler_.values()[q];
    excess_[q] = 0;
    where(value > bounds[1], excess_[q]) = value - bounds[1];
    where(value < bounds[0], excess_[q]) = value - bounds[0];
    squared_excess += excess_[q] * excess_[q];
    total_reach += reach_[q] * abs(excess_[q]);
  }
  moments_.apply(excess_.data(), direction_.data());

  // This brings a lone point, or several that move as one, to the bound. Longer steps would amplify
  // round-off.
  Simd step = 0;
  where(total_reach * total_reach > 0, step) = squared_excess / (total_reach * total_reach);
  for (int i = 1; i < moments_.n_rows(); ++i)
    modes[i] -= step * cell_compliance_[i] * direction_[i];
}

}  // namespace atwood
