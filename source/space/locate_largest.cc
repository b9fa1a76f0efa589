#include "atwood/space/locate_largest.h"

#include <cmath>
#include <limits>

namespace atwood {

std::pair<Point, double> locate_largest(const Space& space, const std::function<Simd(int)>& values) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  double best = -infinity;
  int best_cell = -1;
  for (int b = 0; b < space.n_batches(); ++b) {
    const Simd batch_values = values(b);
    for (int lane = 0; lane < lanes; ++lane)
      if (const double value = std::isnan(batch_values[lane]) ? infinity : batch_values[lane]; value > best) {
        best = value;
        best_cell = space.batch(b).cell(lane);
      }
  }
  const Communicator& communicator = space.communicator();
  Point place;
  if (communicator.rank() == communicator.rank_of_max(best) && best_cell >= 0)
    place = space.mesh().cells()[best_cell].position_of(AffineMap::identity(space.mesh().shape()).center());
  communicator.sum(place.data(), place.size());
  return {place, communicator.max(best)};
}

Point inner_point(const Space& space) {
  const auto& [lower, upper] = space.mesh().bounding_box();
  // A little off the middle, so that no two cells of a symmetric mesh are equally near.
  const Point extent = upper - lower;
  const Point middle = lower + Point(0.501 * extent[0], 0.5023 * extent[1], 0.5037 * extent[2]);
  const Point center = AffineMap::identity(space.mesh().shape()).center();
  const auto nearness = [&](int b) {
    return Simd([&](int lane) {
      return -norm(space.mesh().cells()[space.batch(b).cell(lane)].position_of(center) - middle);
    });
  };
  return locate_largest(space, nearness).first;
}

Point place_of_largest(const Space& space, const State& state, const PerField& units) {
  const Layout& layout = space.layout();
  const auto sizes = [&](int b) {
    Simd sum = 0;
    for (int i = 0; i < layout.cell_size; ++i)
      sum += abs(state.cells(b)[i]) /
             units[i < layout.cell_density.first
                       ? 0
                       : 1 + (i - layout.cell_density.first) / layout.cell_density.size];
    return sum;
  };
  return locate_largest(space, sizes).first;
}

}  // namespace atwood
