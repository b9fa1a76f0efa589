#include "atwood/mesh/forest.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "atwood/base/collective.h"
#include "atwood/mesh/corner_order.h"

namespace atwood {
namespace {

Grid with_ordered_corners(Grid grid) {
  order_corners(grid);
  return grid;
}

AffineMap with_axes(const AffineMap& map, const std::array<int, 3>& order) {
  return {map.shape, map.origin, {map.axes[order[0]], map.axes[order[1]], map.axes[order[2]]}};
}

}  // namespace

Forest::Forest(Grid grid, const Spaces& spaces, const Communicator& communicator)
    : communicator_(communicator),
      grid_(with_ordered_corners(std::move(grid))),
      partition_(Partition::create(grid_, spaces, communicator)) {
  if (grid_.uniform_levels == 0)
    return;
  regrow([](const Leaf&) { return false; });
  std::vector<AffineMap> maps;
  for (const Leaf& leaf : partition_->leaves())
    maps.push_back(map_in_space(grid_, leaf));
  direction_ = ordering_direction(maps, communicator);
}

bool Forest::halve(const std::function<bool(const Leaf&)>& is_halved) {
  std::set<Leaf> chosen;
  communicator_.collectively([&] {
    for (const Leaf& leaf : partition_->leaves())
      if (is_halved(leaf))
        chosen.insert(leaf);
  });
  if (!communicator_.any(!chosen.empty()))
    return false;
  partition_->adapt([&](const Leaf& leaf) { return static_cast<int>(chosen.count(leaf)); });
  return true;
}

void Forest::regrow(const std::function<bool(const Leaf&)>& is_halved) {
  const auto is_refined = [&](const Leaf& leaf) { return leaf.level > grid_.uniform_levels; };
  for (auto leaves = partition_->leaves();
       communicator_.any(std::any_of(leaves.begin(), leaves.end(), is_refined));
       leaves = partition_->leaves()) {
    partition_->adapt([&](const Leaf& leaf) { return is_refined(leaf) ? -1 : 0; });
    partition_->balance_load();
  }
  while (halve([&](const Leaf& leaf) { return leaf.level < grid_.uniform_levels || is_halved(leaf); }))
    partition_->balance_load();
  balance_periodic_sides();
}

void Forest::adapt(const std::map<Leaf, int>& wanted) {
  partition_->adapt([&](const Leaf& leaf) { return wanted.at(leaf) - leaf.level; });
  while (halve([&](const Leaf& leaf) {
    auto entry = wanted.upper_bound(leaf);
    return entry != wanted.begin() && (--entry)->first.contains(leaf) && entry->second > leaf.level;
  })) {
  }
  balance_periodic_sides();
  partition_->balance_load();
}

void Forest::balance_periodic_sides() {
  const auto periodic_sides = [&](const Leaf& leaf) {
    std::vector<std::pair<int, Place>> sides;
    const AffineMap part = map_in_tree(grid_, leaf);
    for (int side = 0; side < grid_.shape.n_faces(); ++side)
      if (const Place place = places_.of_side(leaf.tree, part, side); places_.is_periodic(place))
        sides.emplace_back(side, place);
    return sides;
  };
  for (bool has_changed = !grid_.periodic_faces.empty(); has_changed;) {
    std::set<Place> too_large;
    for (const Leaf& leaf : partition_->leaves())
      for (const auto& [side, place] : periodic_sides(leaf))
        for (int level = grid_.uniform_levels; level <= leaf.level - 2; ++level)
          too_large.insert(places_.of_side(leaf.tree, map_in_tree(grid_, leaf.ancestor(level)), side));
    for (const Place& place :
         gather_lists(std::vector<Place>(too_large.begin(), too_large.end()), communicator_))
      too_large.insert(place);
    has_changed = halve([&](const Leaf& leaf) {
      const auto sides = periodic_sides(leaf);
      return std::any_of(sides.begin(), sides.end(),
                         [&](const auto& side) { return too_large.count(side.second) > 0; });
    });
  }
}

// Each cell of a stretched box has its own order, so that checkpoints do not depend on the trees.
std::array<int, 3> Forest::tree_axes(const AffineMap& in_tree_order) const {
  std::array<int, 3> order{0, 1, 2};
  const auto end = order.begin() + (grid_.uniform_levels > 0 ? grid_.shape.dimension : 0);
  std::partial_sort(order.begin(), end, end, [&](int a, int b) {
    return dot(in_tree_order.axes[a], direction_) < dot(in_tree_order.axes[b], direction_);
  });
  return order;
}

std::array<int, 3> Forest::dealii_axes(const MeshCell& cell) const {
  const std::array<int, 3> order = tree_axes(map_in_space(grid_, cell.leaf));
  std::array<int, 3> axes{};
  for (int a = 0; a < 3; ++a)
    axes.at(order[a]) = a;
  if (determinant(grid_.map(cell.leaf.tree)) < 0)
    std::swap(axes[0], axes[1]);
  return axes;
}

AffineMap Forest::in_tree(const MeshCell& cell) const {
  const AffineMap part = map_in_tree(grid_, cell.leaf);
  return grid_.uniform_levels == 0 ? part : with_axes(part, tree_axes(map_in_space(grid_, cell.leaf)));
}

std::vector<MeshCell> Forest::cells() {
  const std::vector<Leaf> leaves = partition_->leaves();
  const std::vector<std::int64_t> indices = global_indices(leaves);
  std::vector<MeshCell> result;
  result.reserve(leaves.size());
  for (const Leaf& leaf : leaves) {
    const AffineMap map = map_in_space(grid_, leaf);
    const std::array<int, 3> order = tree_axes(map);
    MeshCell& cell = result.emplace_back(MeshCell{
        with_axes(map, order), {}, indices[result.size()], {}, leaf, leaf.level - grid_.uniform_levels});
    const Point corner = (1 << leaf.level) * map_in_tree(grid_, leaf).origin;
    for (int a = 0; a < 3; ++a)
      cell.position[a] = static_cast<int>(corner[order[a]]);
  }
  if (grid_.is_curved()) {
    communicator_.collectively([&] {
      for (MeshCell& cell : result)
        curves_.bend(cell, in_tree(cell));
    });
    curves_.check(result, communicator_);
  }
  return result;
}

// Without adaptive levels they are the grid's or the box's own. Otherwise they follow the order of Leaf.
std::vector<std::int64_t> Forest::global_indices(const std::vector<Leaf>& leaves) const {
  std::vector<std::int64_t> indices;
  if (!communicator_.any(std::any_of(leaves.begin(), leaves.end(),
                                     [&](const Leaf& leaf) { return leaf.level > grid_.uniform_levels; }))) {
    for (const Leaf& leaf : leaves)
      indices.push_back(grid_.uniform_levels > 0 ? index_in_box(grid_, leaf) : leaf.tree);
    return indices;
  }
  std::vector<std::int64_t> own(grid_.n_cells()), up_to_own = own, totals = own;
  for (const Leaf& leaf : leaves)
    ++own[leaf.tree];
  MPI_Scan(own.data(), up_to_own.data(), grid_.n_cells(), MPI_INT64_T, MPI_SUM, communicator_.handle());
  MPI_Allreduce(own.data(), totals.data(), grid_.n_cells(), MPI_INT64_T, MPI_SUM, communicator_.handle());
  std::vector<std::int64_t> starts(totals.size());
  std::exclusive_scan(totals.begin(), totals.end(), starts.begin(), std::int64_t{0});
  for (const Leaf& leaf : leaves)
    indices.push_back(starts[leaf.tree] + up_to_own[leaf.tree] - own[leaf.tree]--);
  return indices;
}

}  // namespace atwood
