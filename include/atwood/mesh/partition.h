#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/mesh/grid.h"

namespace atwood {

/// A grid spread over the ranks as a deal.II triangulation, with one degree of freedom on each face that
/// stands for the face's block of coefficients. It knows nothing of periodicity.
class Partition {
 public:
  /// A face, as one of its cells sees it.
  struct Side {
    std::int64_t dof;
    int neighbor_rank;  ///< Grid::none if there is no cell beyond.
  };
  struct Cell {
    int index;                                   ///< In the grid.
    std::array<Side, max_faces_per_cell> sides;  ///< In the order of Grid::face.
  };

  /// The grid must have been through order_corners.
  static std::unique_ptr<Partition> create(const Grid& grid, const Communicator& communicator);
  virtual ~Partition() = default;

  /// This rank's cells, in the grid's order. `grid` is the one given to create().
  virtual std::vector<Cell> cells(const Grid& grid) const = 0;

  /// See Mesh::assemble.
  virtual void loop(int batch_size, const std::function<void(int)>& worker,
                    const std::function<void(int)>& copier) const = 0;
};

}  // namespace atwood
