#include "atwood/mesh/sweep_order.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

namespace atwood {
namespace {

/// For each axis 1 or -1.
Point towards_shared_faces(const std::vector<MeshCell>& cells, const std::vector<FaceLink>& links, int rank) {
  Point sum;
  for (const MeshCell& cell : cells)
    for (int f = 0; f < cell.map.shape.n_faces(); ++f)
      if (const int neighbor = links[cell.faces[f]].neighbor_rank; neighbor != Grid::none && neighbor != rank)
        sum = sum + cell.map.outward_normal(f);
  for (double& component : sum)
    component = component < -0.5 ? -1 : 1;
  return sum;
}

/// A cell's two largest faces are at least this many times as large as the others if it is thin.
constexpr double thin_ratio = 8;

/// For each thin cell, the thin cells beyond its two large faces, or Grid::none.
std::vector<std::array<int, 2>> stack_neighbors(const std::vector<MeshCell>& cells) {
  std::vector<std::array<int, 2>> neighbors(cells.size(), {Grid::none, Grid::none});
  std::unordered_map<std::int64_t, std::pair<int, int>> waiting;

  for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
    const AffineMap& map = cells[c].map;
    std::vector<std::pair<double, std::int64_t>> faces;
    for (int f = 0; f < map.shape.n_faces(); ++f)
      faces.emplace_back(map.face(f).measure(), cells[c].faces[f]);
    std::sort(faces.rbegin(), faces.rend());
    for (int side = 0; side < 2 && faces[1].first > thin_ratio * faces[2].first; ++side)
      if (const auto [entry, is_new] = waiting.try_emplace(faces[side].second, c, side); !is_new) {
        neighbors[c][side] = entry->second.first;
        neighbors[entry->second.first][entry->second.second] = c;
      }
  }
  return neighbors;
}

std::vector<int> with_stacks_together(const std::vector<int>& order,
                                      const std::vector<std::array<int, 2>>& neighbors) {
  std::vector<int> result;
  std::vector<bool> is_taken(order.size());
  const auto is_open = [&](int c) { return c != Grid::none && !is_taken[c]; };
  // A stack that closes on itself has no end, and waits for the second pass.
  for (const bool needs_end : {true, false})
    for (int c : order) {
      if (needs_end && is_open(neighbors[c][0]) && is_open(neighbors[c][1]))
        continue;
      for (; is_open(c); c = neighbors[c][is_open(neighbors[c][0]) ? 0 : 1]) {
        is_taken[c] = true;
        result.push_back(c);
      }
    }
  return result;
}

}  // namespace

std::vector<int> sweep_order(const std::vector<MeshCell>& cells, const std::vector<FaceLink>& links,
                             const Bounds& bounds, int rank) {
  const Point direction = towards_shared_faces(cells, links, rank);
  const double resolution = Grid::tolerance * norm(bounds.extent());
  std::vector<std::array<double, 3>> keys(cells.size());
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const Point center = bounds_of(cells[c].map).center() - bounds.lower;
    for (int a = 0; a < 3; ++a)
      keys[c][2 - a] = direction[a] * std::round(center[a] / resolution);
  }
  std::vector<int> order(cells.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
  return with_stacks_together(order, stack_neighbors(cells));
}

}  // namespace atwood
