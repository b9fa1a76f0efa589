#include <algorithm>
#include <limits>

#include "atwood/measure/locate.h"

namespace atwood {
namespace {

/// The points by rising coordinate along the axis on which they spread most, so that a cell can skip to the
/// few that may lie in it.
class SortedPoints {
 public:
  explicit SortedPoints(const std::vector<Point>& points) {
    Point spread;
    for (const Point& point : points)
      for (int a = 0; a < 3; ++a)
        spread[a] = std::max(spread[a], std::abs(point[a] - points[0][a]));
    axis_ = std::max_element(spread.begin(), spread.end()) - spread.begin();
    for (std::size_t i = 0; i < points.size(); ++i)
      entries_.emplace_back(points[i][axis_], i);
    std::sort(entries_.begin(), entries_.end());
  }

  template <typename Function>
  void for_each_near(const Mesh::Cell& cell, const Function& function) const {
    const Bounds bounds = cell.bounds();
    const double reach = bounds.extent()[axis_];
    const double center = bounds.center()[axis_];
    for (auto entry = std::lower_bound(entries_.begin(), entries_.end(), Entry(center - reach, 0));
         entry != entries_.end() && entry->first <= center + reach; ++entry)
      function(entry->second);
  }

 private:
  using Entry = std::pair<double, std::size_t>;

  std::ptrdiff_t axis_;
  std::vector<Entry> entries_;
};

}  // namespace

std::vector<Location> locate(const std::vector<Point>& points, const Mesh& mesh) {
  constexpr std::int64_t none = std::numeric_limits<std::int64_t>::max();
  const SortedPoints sorted(points);
  std::vector<int> cells(points.size());
  std::vector<std::int64_t> own(points.size(), none);
  for (int c = 0; c < static_cast<int>(mesh.cells().size()); ++c) {
    const Mesh::Cell& cell = mesh.cells()[c];
    // A point of a true wall may lie just beyond the curved cell that stands for it, and halving the cell
    // brings it no closer.
    const double slack = cell.curve ? std::min(0.5, std::ldexp(0.01, cell.level)) : Grid::tolerance;
    sorted.for_each_near(cell, [&](std::size_t i) {
      const double distance =
          AffineMap::identity(mesh.shape()).distance_outside(cell.to_reference(points[i]));
      if (!(distance <= slack))
        return;
      const std::int64_t remoteness = distance > Grid::tolerance ? 1 + std::llround(1e3 * distance) : 0;
      if (const std::int64_t rank = cell.global_index + remoteness * mesh.n_global_cells(); rank < own[i]) {
        own[i] = rank;
        cells[i] = c;
      }
    });
  }
  std::vector<std::int64_t> lowest(points.size());
  MPI_Allreduce(own.data(), lowest.data(), static_cast<int>(own.size()), MPI_INT64_T, MPI_MIN,
                mesh.communicator().handle());

  std::vector<Location> locations;
  for (std::size_t i = 0; i < points.size(); ++i)
    locations.push_back({points[i], lowest[i] == none     ? Location::outside
                                    : lowest[i] == own[i] ? cells[i]
                                                          : Location::on_another_rank});
  return locations;
}

}  // namespace atwood
