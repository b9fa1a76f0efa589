#include "atwood/mesh/vertex_numbers.h"

#include <map>
#include <set>

#include "atwood/base/sparse_exchange.h"
#include "atwood/mesh/exchange.h"

namespace atwood {
namespace {

/// For the vertices that halving has made, by their provisional numbers. The lowest rank that has one
/// chooses.
std::vector<double> agree_on_numbers(const std::map<Place, int>& made, const std::set<int>& on_shared_faces,
                                     int first, const Communicator& communicator) {
  std::vector<Place> candidates;
  for (const auto& [place, index] : made)
    if (on_shared_faces.count(index) > 0)
      candidates.push_back(place);
  std::vector<bool> is_foreign(made.size());
  Exchange exchange;
  for (const auto& [rank, places] : find_shared_keys(
           candidates, [](const Place& place) { return place.within[0]; }, communicator))
    for (const Place& place : places) {
      exchange.add(made.at(place), rank);
      is_foreign[made.at(place)] = is_foreign[made.at(place)] || rank < communicator.rank();
    }
  const auto n_own = static_cast<int>(std::count(is_foreign.begin(), is_foreign.end(), false));
  int end = 0;
  MPI_Scan(&n_own, &end, 1, MPI_INT, MPI_SUM, communicator.handle());
  std::vector<double> numbers(made.size());
  for (int index = 0, next = first + end - n_own; index < static_cast<int>(made.size()); ++index)
    numbers[index] = is_foreign[index] ? 0 : next++;
  exchange.sum(communicator, numbers.data(), 1, 1);
  return numbers;
}

}  // namespace

std::vector<std::array<int, 4>> number_vertices(const Forest& forest, std::vector<MeshCell>& cells,
                                                int n_faces, int n_private_faces,
                                                const Communicator& communicator) {
  const Grid& grid = forest.grid();
  const auto n_in_grid = static_cast<int>(grid.vertices.size());
  std::map<Place, int> made;
  const auto provisional = [&](const MeshCell& cell, const Point& xi) {
    const Place place = forest.places().at(cell.leaf.tree, xi);
    return place.is_grid_vertex() ? place.within[0]
                                  : n_in_grid + made.try_emplace(place, made.size()).first->second;
  };

  std::vector<std::array<int, 4>> of_faces(n_faces);
  std::set<int> on_shared_faces;
  for (MeshCell& cell : cells) {
    const AffineMap in_tree = forest.in_tree(cell);
    for (int v = 0; v < grid.shape.n_vertices(); ++v)
      cell.vertices[v] = cell.leaf.level == 0 ? forest.places().vertex(grid.cells[cell.leaf.tree][v])
                                              : provisional(cell, in_tree.vertex(v));
    for (int f = 0; f < cell.n_faces(); ++f)
      for (int v = 0; v < grid.shape.face().n_vertices(); ++v) {
        int& vertex = of_faces[cell.face(f)][v];
        vertex = cell.slot(f).part == MeshCell::Slot::whole
                     ? cell.vertices[grid.shape.face_vertex(f, v)]
                     : provisional(cell, cell.face_map(f, in_tree).vertex(v));
        if (cell.face(f) >= n_private_faces)
          on_shared_faces.insert(vertex - n_in_grid);
      }
  }

  const std::vector<double> numbers = agree_on_numbers(made, on_shared_faces, n_in_grid, communicator);
  const auto settle = [&](auto& vertices) {
    for (int& vertex : vertices)
      vertex = vertex < n_in_grid ? vertex : static_cast<int>(numbers[vertex - n_in_grid]);
  };
  for (MeshCell& cell : cells)
    settle(cell.vertices);
  for (std::array<int, 4>& vertices : of_faces)
    settle(vertices);
  return of_faces;
}

}  // namespace atwood
