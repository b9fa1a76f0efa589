#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/base/simd.h"
#include "atwood/mesh/grid.h"
#include "atwood/mesh/leaf.h"

namespace atwood {

/// What the DoFHandler's elements are made for.
struct Spaces {
  int degree = 0;
  int n_transported = 1;
};

/// What the worker of Mesh::loop hands to its copier.
struct LocalContribution {
  int batch = 0;
  std::vector<Simd> values;
};

/// A grid spread over the ranks as a deal.II triangulation, with the DoFHandler that numbers the unknowns. It
/// knows nothing of periodicity. DealiiPartition has deal.II's side of it.
class Partition {
 public:
  using Worker = std::function<void(LocalContribution&)>;
  using Copier = std::function<void(const LocalContribution&)>;

  /// The grid must have been through order_corners.
  static std::unique_ptr<Partition> create(const Grid& grid, const Spaces& spaces,
                                           const Communicator& communicator);
  virtual ~Partition() = default;

  /// This rank's cells, along p4est's curve.
  virtual std::vector<Leaf> leaves() const = 0;
  /// Halves the leaves for which `change` is positive, and joins the families for all of which it is
  /// negative, as far as cells that touch then differ by one level at most. No cell changes its rank.
  /// Collective.
  virtual void adapt(const std::function<int(const Leaf&)>& change) = 0;
  /// Gives all ranks equal numbers of cells, and each family to one rank. Collective.
  virtual void balance_load() = 0;
  /// Where a tree comes on p4est's curve, of which each rank has one stretch.
  virtual int place_on_curve(int tree) const = 0;

  /// Numbers the unknowns, and from now on takes the cells in this order of leaves(). `grid` is the one given
  /// to create(). Collective.
  virtual void arrange(const Grid& grid, const std::vector<int>& order) = 0;
  /// The first degree of freedom on each side of a cell, in its tree's order of sides.
  virtual std::array<std::int64_t, max_faces_per_cell> side_dofs(const Grid& grid, int cell) const = 0;
};

}  // namespace atwood
