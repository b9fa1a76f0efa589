#include <limits>

#include "atwood/measure/measures.h"
#include "atwood/measure/polynomial.h"
#include "atwood/measure/row.h"
#include "atwood/measure/sampler.h"

namespace atwood {
namespace {

/// On each stretch the density is a polynomial of degree k, which k + 1 samples determine.
class Crossing {
 public:
  Crossing(const Space& space, const Segment& segment, double density)
      : segment_(segment),
        density_(density),
        dimension_(space.mesh().dimension()),
        stretches_(locate(segment, space.mesh())),
        nodes_(gauss_nodes(space.element().degree + 1)),
        sampler_(space, locate_nodes()) {}

  Measure::Values operator()(const Snapshot& snapshot) const {
    const auto [lowest, highest] = snapshot.solution.model.ranges.bounds[0];
    const std::vector<double> samples = sampler_.density(snapshot.solution);
    const Point place =
        segment_.at(lowest <= density_ && density_ < highest ? first_crossing(samples) : none);
    return {place.begin(), place.begin() + dimension_};
  }

 private:
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();

  static std::vector<double> gauss_nodes(int count) {
    std::vector<double> nodes = GaussRule(count, 0).points;
    for (double& node : nodes)
      node = 2 * node - 1;
    return nodes;
  }

  static double fraction(const Stretch& stretch, double t) {
    return stretch.begin + (t + 1) / 2 * (stretch.end - stretch.begin);
  }

  std::vector<Location> locate_nodes() const {
    std::vector<Location> locations;
    for (const Stretch& stretch : stretches_)
      for (const double node : nodes_)
        locations.push_back({segment_.at(fraction(stretch, node)), stretch.cell});
    return locations;
  }

  double first_crossing(const std::vector<double>& samples) const {
    auto sample = samples.begin();
    std::vector<double> values(nodes_.size());
    bool was_above = false;
    for (const Stretch& stretch : stretches_) {
      for (double& value : values)
        value = *sample++ - density_;
      const Polynomial excess = Polynomial::through(nodes_, values);
      if (!std::isfinite(excess(1)))
        return none;
      if (!stretch.follows_gap && was_above != (excess(-1) > 0))
        return stretch.begin;
      if (const std::vector<double> changes = excess.sign_changes(); !changes.empty())
        return fraction(stretch, changes.front());
      was_above = excess(1) > 0;
    }
    return none;
  }

  Segment segment_;
  double density_;
  int dimension_;
  std::vector<Stretch> stretches_;
  std::vector<double> nodes_;
  Sampler sampler_;
};

}  // namespace

Measure measure_crossing(const Space& space, const Segment& segment, double density) {
  std::vector<std::string> columns;
  for (const std::string& axis : axis_names(space.mesh().dimension()))
    columns.push_back(segment.section.name() + "_" + axis);
  return {columns, Crossing(space, segment, density)};
}

}  // namespace atwood
