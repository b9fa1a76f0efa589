#include "atwood/bounds/extremes.h"

#include <algorithm>
#include <limits>

#include "atwood/element/lattice.h"

namespace atwood {
namespace {

struct Sample {
  double height = -std::numeric_limits<double>::infinity();
  int piece = 0;
  Point xi;
  double instant = 0;  ///< From 0 to 1 over the span of time.
};

using Height = std::function<double(const Sample&)>;

bool is_inside(const Sample& sample, Shape shape) {
  const auto [lowest, highest] = std::minmax({sample.xi[0], sample.xi[1], sample.xi[2], sample.instant});
  return lowest >= 0 && highest <= 1 &&
         (!shape.is_simplex || sample.xi[0] + sample.xi[1] + sample.xi[2] <= 1);
}

/// A compass search along the piece's edges and along time.
double climb(Sample best, Shape shape, bool moves_in_time, double stride, const Height& height) {
  std::vector<std::pair<Point, double>> directions;
  const AffineMap reference = AffineMap::identity(shape);
  for (int a = 0; a < shape.dimension; ++a) {
    directions.emplace_back(reference.axes[a], 0);
    for (int b = 0; shape.is_simplex && b < a; ++b)
      directions.emplace_back(reference.axes[a] - reference.axes[b], 0);
  }
  if (moves_in_time)
    directions.emplace_back(Point(), 1);

  for (int move = 0; move < 200 && stride > 1e-7; ++move) {
    const Sample start = best;
    for (const auto& [in_space, in_time] : directions)
      for (const double distance : {-stride, stride}) {
        Sample trial{0, start.piece, start.xi + distance * in_space, start.instant + distance * in_time};
        if (is_inside(trial, shape) && (trial.height = height(trial)) > best.height)
          best = trial;
      }
    if (best.height == start.height)
      stride /= 2;
  }
  return best.height;
}

}  // namespace

Interval find_extremes(const std::vector<AffineMap>& pieces, int samples_per_axis, Interval times,
                       const std::function<double(int, const Point&, double)>& function) {
  constexpr std::size_t n_climbs = 8;
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (pieces.empty())
    return {infinity, -infinity};
  const Shape shape = pieces[0].shape;
  const bool moves_in_time = times[1] > times[0];
  const auto value = [&](const Sample& sample) {
    return function(sample.piece, pieces[sample.piece](sample.xi),
                    times[0] + sample.instant * (times[1] - times[0]));
  };

  // Each piece's lowest sample, with its sign turned, and its highest.
  std::array<std::vector<Sample>, 2> peaks{std::vector<Sample>(pieces.size()),
                                           std::vector<Sample>(pieces.size())};
  const std::vector<Point> points = lattice(shape, samples_per_axis - 1);
  for (int piece = 0; piece < static_cast<int>(pieces.size()); ++piece)
    for (const Point& xi : points)
      for (int instant = 0; instant <= (moves_in_time ? 2 : 0); ++instant) {
        Sample sample{0, piece, xi, instant / 2.};
        sample.height = value(sample);
        for (int side = 1; side >= 0; --side, sample.height = -sample.height)
          if (std::isfinite(sample.height) && sample.height > peaks[side][piece].height)
            peaks[side][piece] = sample;
      }

  Interval extremes{};
  for (int side = 0; side < 2; ++side) {
    const double sign = side == 0 ? -1 : 1;
    std::vector<Sample>& starts = peaks[side];
    const auto last = starts.begin() + static_cast<std::ptrdiff_t>(std::min(n_climbs, starts.size()));
    std::partial_sort(starts.begin(), last, starts.end(),
                      [](const Sample& a, const Sample& b) { return a.height > b.height; });
    double highest = -infinity;
    for (auto start = starts.begin(); start != last; ++start)
      highest = std::max(highest, climb(*start, shape, moves_in_time, 0.5 / (samples_per_axis - 1),
                                        [&](const Sample& sample) { return sign * value(sample); }));
    extremes[side] = sign * highest;
  }
  return extremes;
}

}  // namespace atwood
