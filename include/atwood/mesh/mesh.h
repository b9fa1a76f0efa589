#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "atwood/base/affine_map.h"
#include "atwood/base/communicator.h"

namespace atwood {

/// This rank's part of the mesh, as plain arrays.
///
/// Two cells parametrise their common face alike, across ranks and periodic boundaries too, so that no face
/// has an orientation to look up. A periodic pair is one interior face.
class Mesh {
 public:
  struct Cell {
    AffineMap map;
    std::array<int, max_faces_per_cell> faces;
    std::int64_t global_index;  ///< From 0, the same for any number of ranks.
  };
  struct Face {
    int boundary;               ///< An index into boundary_names(), or `interior`.
    std::int64_t global_index;  ///< From 0; each rank owns one range, in the order of its faces.
  };
  static constexpr int interior = -1;

  const Communicator& communicator() const;
  Shape shape() const;
  int dimension() const { return shape().dimension; }

  const std::vector<Cell>& cells() const;
  /// The faces of cells(): first those that no other rank has, in the order in which the cells meet them,
  /// then the shared ones that this rank owns, then the shared ones that it does not.
  const std::vector<Face>& faces() const;
  int n_private_faces() const;
  int n_owned_faces() const;
  std::int64_t n_global_cells() const;
  std::int64_t n_global_faces() const;

  const std::vector<std::string>& boundary_names() const;
  /// The lower and upper corners of the whole mesh's bounding box.
  const std::array<Point, 2>& bounding_box() const;

  /// Adds the other rank's values to those of each shared face; both ranks get the same bits.
  /// Face f has `count` values from `values[f * stride]`. Collective; allocates nothing once warm.
  void sum_shared(double* values, int stride, int count) const;

  /// Runs a MeshWorker::mesh_loop over groups of `batch_size` consecutive cells: `worker(batch)` computes
  /// a group's local matrices, and `copier(batch)` then adds them to the global one. One thread.
  void assemble(int batch_size, const std::function<void(int)>& worker,
                const std::function<void(int)>& copier) const;
};

}  // namespace atwood
