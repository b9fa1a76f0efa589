#pragma once

#include <map>
#include <optional>
#include <string>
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
  void check(const std::vector<MeshCell>& cells, const Communicator& communicator);
  /// After check(), a notice if the cells are too coarse to follow the mapping.
  const std::string& misfit() const { return misfit_; }

 private:
  struct Whole {
    CurvedMap curve;
    bool is_straight;
  };
  std::optional<Whole> of_base_cell(const Leaf& leaf);
  void measure_misfit(const CurvedMap& curve, const AffineMap& in_box);

  const Grid& grid_;
  std::map<Grid::Corners, int> bends_;  ///< By their sorted corners.
  std::map<Leaf, std::optional<Whole>> known_;
  std::array<std::optional<Point>, 2>
      orientations_;  ///< Where a mapping keeps the orientation, and where it reverses it.
  std::pair<double, Point> largest_gap_ = {};  ///< From the mapping, in cells, and its place.
  std::string misfit_;
};

}  // namespace atwood
