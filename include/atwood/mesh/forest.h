#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "atwood/mesh/curves.h"
#include "atwood/mesh/mesh_cell.h"
#include "atwood/mesh/partition.h"
#include "atwood/mesh/places.h"

namespace atwood {

/// A grid whose cells may be halved again and again, spread over the ranks. Neighbours differ by one level at
/// most, across periodic boundaries too. All calls are collective.
class Forest {
 public:
  /// With the grid's uniform levels.
  Forest(Grid grid, const Spaces& spaces, const Communicator& communicator);

  const Grid& grid() const { return grid_; }
  const Places& places() const { return places_; }
  const Curves& curves() const { return curves_; }
  Partition& partition() { return *partition_; }
  const Partition& partition() const { return *partition_; }
  /// Gives back its memory, if the forest is not to change.
  void forget_grid() { grid_ = {}; }

  /// Takes each of this rank's leaves to the level wanted for it, but up by one level at most.
  void adapt(const std::map<Leaf, int>& wanted);
  /// Starts again from the uniform levels, and halves cells for as long as any rank is asked to.
  void regrow(const std::function<bool(const Leaf&)>& is_halved);

  /// This rank's cells, in the order of Partition::leaves(), as yet without faces and vertices.
  std::vector<MeshCell> cells();
  /// The cell's map into the reference cell of its tree.
  AffineMap in_tree(const MeshCell& cell) const;
  /// For each of deal.II's axes of a hypercube, which of the cell's it is.
  std::array<int, 3> dealii_axes(const MeshCell& cell) const;
  /// For each of a cell's axes, which of its tree's it is.
  std::array<int, 3> tree_axes(const AffineMap& in_tree_order) const;

 private:
  /// Returns whether any leaf was to be halved.
  bool halve(const std::function<bool(const Leaf&)>& is_halved);
  /// p4est is not told of the periodic pairs: deal.II would have to find them again, to a tolerance with
  /// units.
  void balance_periodic_sides();
  std::vector<std::int64_t> global_indices(const std::vector<Leaf>& leaves) const;

  Communicator communicator_;
  Grid grid_;
  Places places_{grid_};
  Curves curves_{grid_};
  std::unique_ptr<Partition> partition_;
  Point direction_;  ///< By which the cells of a box with uniform levels order their axes.
};

}  // namespace atwood
