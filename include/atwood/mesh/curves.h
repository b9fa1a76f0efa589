#pragma once

#include <map>
#include <optional>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/mesh/mesh_cell.h"

namespace atwood {

/// The true shapes of a forest's cells. Those within one cell of the case's own mesh are parts of one
/// polynomial, so they always fit each other and keep its volume.
class Curves {
 public:
  /// For a grid that has been through order_corners.
  explicit Curves(const Grid& grid);

  /// Gives a cell its curve, if it has one, and the straight map that goes with it.
  void bend(MeshCell& cell, const AffineMap& in_tree);
  /// Refuses a tangled cell or a fold. Collective.
  void check(const std::vector<MeshCell>& cells, const Communicator& communicator) const;

 private:
  struct Whole {
    CurvedMap curve;
    bool is_straight;
  };
  std::optional<Whole> of_base_cell(const Leaf& leaf) const;

  const Grid& grid_;
  std::map<Grid::Corners, int> bends_;  ///< By their sorted corners.
  std::map<Leaf, std::optional<Whole>> known_;
  std::array<std::optional<Point>, 2>
      orientations_;  ///< Where a mapping keeps the orientation, and where it reverses it.
};

}  // namespace atwood
