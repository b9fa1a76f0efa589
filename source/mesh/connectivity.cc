#include "atwood/mesh/connectivity.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "atwood/base/error.h"
#include "atwood/base/format.h"

namespace atwood {

std::vector<CellSide> sides_by_face(const Grid& grid) {
  std::vector<CellSide> sides;
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    for (int f = 0; f < grid.shape.n_faces(); ++f)
      sides.push_back({grid.face(cell, f), cell, f});
  std::sort(sides.begin(), sides.end(), [](const CellSide& a, const CellSide& b) { return a.face < b.face; });
  return sides;
}

std::vector<std::array<int, 2>> neighboring_cells(const Grid& grid) {
  const std::vector<CellSide> sides = sides_by_face(grid);
  const auto cell_of = [&](const Grid::Face& face) {
    return std::partition_point(sides.begin(), sides.end(),
                                [&](const CellSide& side) { return side.face < face; })
        ->cell;
  };
  std::vector<std::array<int, 2>> pairs;
  for (std::size_t i = 1; i < sides.size(); ++i)
    if (sides[i].face == sides[i - 1].face)
      pairs.push_back({sides[i].cell, sides[i - 1].cell});
  for (const auto& [face, image] : grid.periodic_faces)
    pairs.push_back({cell_of(face), cell_of(image)});
  return pairs;
}

void refuse_separate_pieces(const Grid& grid) {
  boost::disjoint_sets_with_storage<> pieces(grid.cells.size());
  for (const auto& [cell, other] : neighboring_cells(grid))
    pieces.union_set(cell, other);

  std::map<int, int> sizes;
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    ++sizes[static_cast<int>(pieces.find_set(cell))];
  if (sizes.size() < 2)
    return;
  const auto [cell, size] = *std::min_element(
      sizes.begin(), sizes.end(), [](const auto& a, const auto& b) { return a.second < b.second; });
  throw InputError(concatenate(
      "the mesh falls into ", sizes.size(), " pieces that share no face; the smallest has ", size, " of its ",
      grid.n_cells(), " cells, one of them at ", to_string(grid.map(cell).center(), grid.shape.dimension),
      ". In Gmsh, \"BooleanDifference\" cuts a hole, and \"Coherence\" joins parts"));
}

}  // namespace atwood
