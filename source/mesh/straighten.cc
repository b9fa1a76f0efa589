#include "atwood/mesh/straighten.h"

#include <algorithm>
#include <limits>
#include <map>

namespace atwood {
namespace {

/// A larger defect is the cell's shape, however small the cell.
constexpr double largest_defect = 1e-2;

struct Edge {
  int from, to;
  std::vector<int> parallels = {};  ///< In the cells around it.
  Point vector = {};
};

std::vector<Edge> list_edges(const Grid& grid) {
  std::vector<Edge> edges;
  std::map<std::pair<int, int>, int> indices;
  for (const Grid::Corners& corners : grid.cells)
    for (int bit = 1; bit < grid.shape.n_vertices(); bit *= 2) {
      int first = Grid::none;
      for (int corner = 0; corner < grid.shape.n_vertices(); ++corner) {
        if ((corner & bit) != 0)
          continue;
        const auto [from, to] = std::minmax(corners[corner], corners[corner | bit]);
        const auto [entry, is_new] = indices.try_emplace({from, to}, edges.size());
        if (is_new)
          edges.push_back({from, to, {}, grid.vertices[to] - grid.vertices[from]});
        if (first == Grid::none) {
          first = entry->second;
        } else {
          edges[first].parallels.push_back(entry->second);
          edges[entry->second].parallels.push_back(first);
        }
      }
    }
  return edges;
}

/// In affine cells, the edges that cross a row of cells are all equal. They take their mean.
void equalize(std::vector<Edge>& edges) {
  std::vector<bool> is_reached(edges.size());
  for (std::size_t seed = 0; seed < edges.size(); ++seed) {
    if (is_reached[seed])
      continue;
    is_reached[seed] = true;
    std::vector<std::size_t> row{seed};
    for (std::size_t i = 0; i < row.size(); ++i)
      for (const int next : edges[row[i]].parallels)
        if (!is_reached[next]) {
          is_reached[next] = true;
          row.push_back(next);
        }
    const Point model = edges[seed].vector;
    const auto sign = [&](std::size_t e) { return dot(edges[e].vector, model) < 0 ? -1 : 1; };
    Point mean;
    for (const std::size_t e : row)
      mean = mean + sign(e) / static_cast<double>(row.size()) * edges[e].vector;
    for (const std::size_t e : row)
      edges[e].vector = sign(e) * mean;
  }
}

/// Walks along the edges from the first vertex of each piece.
std::vector<Point> place_vertices(const Grid& grid, const std::vector<Edge>& edges) {
  std::vector<std::vector<std::pair<int, Point>>> ways(grid.vertices.size());
  for (const Edge& edge : edges) {
    ways[edge.from].emplace_back(edge.to, edge.vector);
    ways[edge.to].emplace_back(edge.from, -1 * edge.vector);
  }
  std::vector<Point> placed = grid.vertices;
  std::vector<bool> is_placed(placed.size());
  for (std::size_t seed = 0; seed < placed.size(); ++seed) {
    if (is_placed[seed])
      continue;
    is_placed[seed] = true;
    // The sums are kept apart from the seed's coordinates, which may be large.
    std::vector<std::pair<std::size_t, Point>> reached{{seed, {}}};
    for (std::size_t i = 0; i < reached.size(); ++i)
      for (const auto& [next, vector] : ways[reached[i].first])
        if (!is_placed[next]) {
          is_placed[next] = true;
          reached.emplace_back(next, reached[i].second + vector);
          placed[next] = placed[seed] + reached.back().second;
        }
  }
  return placed;
}

}  // namespace

double affine_defect(const Grid& grid, const Grid::Corners& corners) {
  const AffineMap map = grid.map(corners);
  const AffineMap reference = AffineMap::identity(grid.shape);
  double largest = 0;
  for (int corner = 0; corner < grid.shape.n_vertices(); ++corner) {
    const double defect = norm(map.to_reference(grid.vertices[corners[corner]]) - reference.vertex(corner));
    largest = std::isnan(defect) ? std::numeric_limits<double>::infinity() : std::max(largest, defect);
  }
  return largest;
}

bool straighten(Grid& grid) {
  const auto all_nearly_affine = [&] {
    return std::all_of(grid.cells.begin(), grid.cells.end(), [&](const Grid::Corners& corners) {
      return affine_defect(grid, corners) < largest_defect;
    });
  };
  if (!all_nearly_affine())
    return false;
  std::vector<Edge> edges = list_edges(grid);
  equalize(edges);
  std::vector<Point> placed = place_vertices(grid, edges);

  const Bounds bounds = grid.bounds();
  const double round_off = Grid::tolerance * norm(bounds.extent()) + 1e-14 * norm(bounds.center());
  for (std::size_t vertex = 0; vertex < placed.size(); ++vertex)
    if (!(norm(placed[vertex] - grid.vertices[vertex]) <= round_off))
      return false;
  grid.vertices.swap(placed);
  grid.was_straightened = all_nearly_affine();
  if (!grid.was_straightened)
    grid.vertices.swap(placed);
  return grid.was_straightened;
}

}  // namespace atwood
