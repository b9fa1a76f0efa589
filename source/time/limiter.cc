#include "atwood/time/limiter.h"

#include "atwood/base/timers.h"
#include "atwood/element/lattice.h"

namespace atwood {

DensitySampler::DensitySampler(const Element& element, bool includes_drawn_points)
    : space_(element.polynomials(element.degree)),
      n_cell_points_(element.cell_quadrature.size()),
      n_face_points_(element.face_quadrature.size()),
      trace_(space_.face.n_modes()) {
  if (includes_drawn_points)
    drawn_points_ = Table(Basis(element.shape, element.degree)
                              .values(lattice(element.shape, drawing_intervals(element.degree))));
  values_.resize(n_cell_points_ + space_.traces.size() * n_face_points_ + drawn_points_.n_rows());
}

std::array<Simd, 2> DensitySampler::range(const Simd* modes) {
  space_.cell.evaluate(modes, values_.data());
  Simd* next = &values_[n_cell_points_];
  for (const Operator& trace : space_.traces) {
    trace.forward.apply(modes, trace_.data());
    space_.face.evaluate(trace_.data(), next);
    next += n_face_points_;
  }
  drawn_points_.apply(modes, next);

  std::array<Simd, 2> range{modes[0], modes[0]};
  for (const Simd& value : values_)
    range = {min(range[0], value), max(range[1], value)};
  return range;
}

Limiter::Limiter(const Discretization& discretization)
    : discretization_(discretization),
      redistribution_(discretization.mesh()),
      sampler_(discretization.element(), true),
      means_(discretization.mesh().cells().size()) {}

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
    change = max(change, scale(bounds, modes));
  }
  return discretization_.communicator().max(hmax(change));
}

Simd Limiter::scale(const Interval& bounds, Simd* modes) {
  const auto [lowest, highest] = sampler_.range(modes);
  const Simd mean = modes[0];
  Simd factor = 1;
  where(highest > bounds[1], factor) = (bounds[1] - mean) / (highest - mean);
  where(lowest < bounds[0], factor) = min(factor, (bounds[0] - mean) / (lowest - mean));
  for (int i = 1; i < discretization_.layout().cell_density.size; ++i)
    modes[i] *= factor;
  return (1 - factor) * (highest - lowest);
}

}  // namespace atwood
