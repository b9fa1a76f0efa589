#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "atwood/base/communicator.h"
#include "atwood/base/simd.h"
#include "atwood/mesh/grid.h"

namespace atwood {

/// What the DoFHandler's elements are made for.
struct Spaces {
  int degree = 0;
  int n_transported = 1;
};

/// What the worker of a mesh_loop hands to its copier: the local residuals or Schur complements of a batch.
struct LocalContribution {
  LocalContribution() = default;
  LocalContribution(const LocalContribution&) = default;
  /// mesh_loop resets it before each batch by assigning an empty one. The worker overwrites all values, so
  /// they keep their storage.
  LocalContribution& operator=(const LocalContribution& other) {
    batch = other.batch;
    if (!other.values.empty())
      values = other.values;
    return *this;
  }

  int batch = 0;
  std::vector<Simd> values;
};

/// A grid spread over the ranks as a deal.II triangulation, with the DoFHandler that numbers the unknowns. It
/// knows nothing of periodicity. DealiiPartition has deal.II's side of it.
class Partition {
 public:
  /// A face, as one of its cells sees it.
  struct Side {
    std::int64_t dof;   ///< The face's first.
    int neighbor_rank;  ///< Grid::none if there is no cell beyond.
  };
  struct Cell {
    int index;                                   ///< In the grid.
    std::array<Side, max_faces_per_cell> sides;  ///< In the order of Grid::face.
  };
  using Worker = std::function<void(LocalContribution&)>;
  using Copier = std::function<void(const LocalContribution&)>;

  /// The grid must have been through order_corners.
  static std::unique_ptr<Partition> create(const Grid& grid, const Spaces& spaces,
                                           const Communicator& communicator);
  virtual ~Partition() = default;

  /// This rank's cells, in the grid's order. `grid` is the one given to create().
  virtual std::vector<Cell> cells(const Grid& grid) const = 0;
  /// See Mesh::loop.
  virtual void loop(int batch_size, const Worker& worker, const Copier& copier) const = 0;
};

}  // namespace atwood
