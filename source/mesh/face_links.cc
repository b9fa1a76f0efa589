#include "atwood/mesh/face_links.h"

#include <algorithm>
#include <map>

#include "atwood/base/sparse_exchange.h"

namespace atwood {
namespace {

struct Side {
  Place place;
  int cell, index;
};

/// Links the sides on a boundary, and those that two of this rank's cells have in common. Returns the others.
std::vector<Side> link_own_sides(const Forest& forest, std::vector<MeshCell>& cells, int rank,
                                 std::vector<FaceLink>& links) {
  std::vector<Side> sides;
  for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
    const AffineMap in_tree = forest.in_tree(cells[c]);
    for (int index = 0; index < in_tree.shape.n_faces(); ++index)
      sides.push_back({forest.places().of_side(cells[c].leaf.tree, in_tree, index), c, index});
  }
  std::sort(sides.begin(), sides.end(), [](const Side& a, const Side& b) { return a.place < b.place; });

  std::vector<Side> others;
  for (auto side = sides.begin(); side != sides.end(); ++side) {
    cells[side->cell].faces[side->index] = static_cast<int>(links.size());
    if (side + 1 != sides.end() && side[1].place == side->place) {
      ++side;
      cells[side->cell].faces[side->index] = static_cast<int>(links.size());
      links.push_back({Grid::none, rank});
    } else if (const int boundary = forest.places().boundary(side->place); boundary != Grid::none) {
      links.push_back({boundary, Grid::none});
    } else {
      others.push_back(*side);
    }
  }
  return others;
}

std::vector<Place> parts_of(const Forest& forest, const MeshCell& cell, int side) {
  std::vector<Place> parts;
  const AffineMap whole = forest.in_tree(cell).face(side);
  for (int part = 0; !whole.shape.is_simplex && part < whole.shape.n_vertices(); ++part)
    parts.push_back(forest.places().at(cell.leaf.tree, whole.child(part).center()));
  return parts;
}

}  // namespace

std::vector<FaceLink> link_faces(const Forest& forest, std::vector<MeshCell>& cells,
                                 const Communicator& communicator) {
  std::vector<FaceLink> links;
  std::vector<Side> open = link_own_sides(forest, cells, communicator.rank(), links);

  // Each of the others offers both itself and its parts. It is whole if somebody else offers it too.
  struct Offer {
    int taker = Grid::none;
    int face = Grid::none;
  };
  std::map<Place, Offer> offers;
  const auto offer = [&](const Place& place) {
    if (const auto [entry, is_new] = offers.try_emplace(place); !is_new)
      entry->second.taker = communicator.rank();
  };
  for (const Side& side : open) {
    offer(side.place);
    for (const Place& part : parts_of(forest, cells[side.cell], side.index))
      offer(part);
  }
  std::vector<Place> untaken;
  for (const auto& [place, entry] : offers)
    if (entry.taker == Grid::none)
      untaken.push_back(place);
  for (const auto& [rank, places] : find_shared_keys(
           untaken, [](const Place& place) { return place.within[0]; }, communicator))
    for (const Place& place : places)
      offers[place].taker = rank;

  std::sort(open.begin(), open.end(), [](const Side& a, const Side& b) { return a.index < b.index; });
  std::vector<std::vector<Place>> faces_of_side;
  for (const Side& side : open) {
    const bool is_whole = offers[side.place].taker != Grid::none;
    for (const Place& place : faces_of_side.emplace_back(
             is_whole ? std::vector{side.place} : parts_of(forest, cells[side.cell], side.index)))
      offers[place].face = 0;
  }
  for (auto& [place, entry] : offers)
    if (entry.face != Grid::none) {
      if (entry.taker == Grid::none)
        throw std::logic_error("neighbouring cells differ by more than one level");
      entry.face = static_cast<int>(links.size());
      links.push_back({Grid::none, entry.taker});
    }
  for (std::size_t i = 0; i < open.size(); ++i) {
    MeshCell& cell = cells[open[i].cell];
    cell.faces[open[i].index] = offers[faces_of_side[i].at(0)].face;
    for (std::size_t part = 1; part < faces_of_side[i].size(); ++part) {
      cell.split_sides |= 1 << open[i].index;
      cell.further_faces.push_back(offers[faces_of_side[i][part]].face);
    }
  }
  return links;
}

}  // namespace atwood
