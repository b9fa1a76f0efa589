#include "atwood/mesh/bisection.h"

#include <algorithm>
#include <cstdint>
#include <tuple>

namespace atwood {
namespace {

struct Site {
  Point center;
  int cell;
};
using Sites = std::vector<Site>::iterator;

int longest_axis(Sites begin, Sites end) {
  Bounds bounds;
  std::for_each(begin, end, [&](const Site& site) { bounds.add(site.center); });
  const Point extent = bounds.extent();
  return static_cast<int>(std::max_element(extent.begin(), extent.end()) - extent.begin());
}

void assign(Sites begin, Sites end, int first_part, int n_parts, std::vector<int>& parts) {
  if (n_parts == 1 || begin == end) {
    std::for_each(begin, end, [&](const Site& site) { parts[site.cell] = first_part; });
    return;
  }
  const int n_lower_parts = n_parts / 2;
  const auto middle = begin + (std::int64_t{end - begin} * n_lower_parts + n_parts - 1) / n_parts;
  std::nth_element(begin, middle, end, [axis = longest_axis(begin, end)](const Site& p, const Site& q) {
    return std::tie(p.center[axis], p.cell) < std::tie(q.center[axis], q.cell);
  });
  assign(begin, middle, first_part, n_lower_parts, parts);
  assign(middle, end, first_part + n_lower_parts, n_parts - n_lower_parts, parts);
}

}  // namespace

std::vector<int> bisect(const Grid& grid, int n_parts) {
  std::vector<Site> sites;
  sites.reserve(grid.cells.size());
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    sites.push_back({grid.box_center(cell), cell});
  std::vector<int> parts(sites.size());
  assign(sites.begin(), sites.end(), 0, n_parts, parts);
  return parts;
}

}  // namespace atwood
