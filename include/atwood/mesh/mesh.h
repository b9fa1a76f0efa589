#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "atwood/base/affine_map.h"
#include "atwood/base/communicator.h"
#include "atwood/mesh/exchange.h"
#include "atwood/mesh/face_links.h"
#include "atwood/mesh/grid.h"
#include "atwood/mesh/partition.h"

namespace atwood {

/// This rank's part of the mesh, as plain arrays.
///
/// Two cells parametrise their common face alike, across ranks and periodic boundaries too, so that no face
/// has an orientation to look up. A periodic pair is one interior face, which one cell may hold twice.
class Mesh {
 public:
  using Cell = MeshCell;
  struct Face {
    int boundary;               ///< An index into boundary_names(), or `interior`.
    std::int64_t global_index;  ///< From 0; each rank owns one range, in the order of its faces.
    std::int64_t dof = 0;       ///< Its first in the DoFHandler. A periodic pair has the lower.
    std::array<int, 4> vertices = {};
  };
  static constexpr int interior = -1;

  /// Collective.
  Mesh(Grid grid, const Communicator& communicator, const Spaces& spaces = {});

  /// Takes each cell to a level, as far as its neighbours and its family allow, but up by one at most.
  /// Returns whether anything has changed; if so, all that was built on the mesh is void. Collective.
  bool adapt(const std::vector<int>& levels);
  /// See Forest::regrow. Collective.
  void regrow(const std::function<bool(const Leaf&)>& is_halved);

  const Communicator& communicator() const { return communicator_; }
  Shape shape() const { return shape_; }
  int dimension() const { return shape_.dimension; }

  /// By their global indices, but curved ones and those with split sides come last, and like ones together.
  const std::vector<Cell>& cells() const { return cells_; }
  /// The faces of cells(): first those that no other rank has, in the order in which sweep_order meets them,
  /// then the shared ones that this rank owns, then the shared ones that it does not.
  const std::vector<Face>& faces() const { return faces_; }
  int n_private_faces() const { return n_private_faces_; }
  int n_owned_faces() const { return n_owned_faces_; }
  std::int64_t n_global_cells() const { return n_global_cells_; }
  std::int64_t n_global_faces() const { return n_global_faces_; }
  /// Those that it has without adaptive levels.
  std::int64_t n_base_cells() const { return n_base_cells_; }
  /// The highest that a run may give a cell; zero for a fixed mesh.
  int adaptive_levels() const { return adaptive_levels_; }
  /// Of any cell of this rank.
  int most_faces_per_cell() const { return most_faces_per_cell_; }
  /// Whether any cell of any rank is.
  bool is_curved() const { return is_curved_; }

  const std::vector<std::string>& boundary_names() const { return boundary_names_; }
  /// The number of each boundary's physical group in Gmsh, or -1.
  const std::vector<int>& boundary_numbers() const { return boundary_numbers_; }
  /// The number of faces of each boundary, over all ranks.
  const std::vector<std::int64_t>& boundary_face_counts() const { return boundary_face_counts_; }
  /// The lower and upper corners of the whole mesh's bounding box.
  const std::array<Point, 2>& bounding_box() const { return bounding_box_; }

  /// The largest ratio of a cell's diameter to its least height.
  double aspect_ratio() const { return aspect_ratio_; }
  /// Orthonormal, and spanning the shifts between periodic boundaries.
  const std::vector<Point>& periodic_directions() const { return periodic_directions_; }

  /// Adds the other rank's values to those of each shared face; both ranks get the same bits.
  /// Face f has `count` values from `values[f * stride]`. Collective; allocates nothing once warm.
  void sum_shared(double* values, int stride, int count) const {
    exchange_.sum(communicator_, values, stride, count);
  }

  /// The larger of the two ranks' values, of which each face has one. Collective.
  void max_shared(std::vector<double>& values) const;

  /// For programs: calls `worker` and then `copier` for each batch of consecutive cells, one to a lane.
  void loop(const Partition::Worker& worker, const Partition::Copier& copier) const {
    LocalContribution local;
    assemble(
        lanes,
        [&](int batch) {
          local.batch = batch;
          worker(local);
        },
        [&](int) { copier(local); });
  }
  /// The same for any size of batch, with the batch's number alone.
  void assemble(int batch_size, const std::function<void(int)>& worker,
                const std::function<void(int)>& copier) const {
    for (int batch = 0; batch * batch_size < static_cast<int>(cells().size()); ++batch) {
      worker(batch);
      copier(batch);
    }
  }

  const Partition& partition() const { return forest_->partition(); }
  const Forest& forest() const { return *forest_; }
  const Spaces& spaces() const { return spaces_; }

 private:
  /// From the forest's cells.
  void build(std::vector<Cell> cells);

  void arrange_cells();
  void number_faces_locally(const std::vector<FaceLink>& links);
  void number_faces_globally();
  void find_face_dofs();
  void count_boundary_faces();

  Communicator communicator_;
  Shape shape_;
  Spaces spaces_;
  std::unique_ptr<Forest> forest_;
  Exchange exchange_;

  std::vector<Cell> cells_;
  std::vector<Face> faces_;
  int n_private_faces_ = 0;
  int n_owned_faces_ = 0;
  std::int64_t n_global_cells_ = 0;
  std::int64_t n_global_faces_ = 0;
  std::int64_t n_base_cells_;
  int adaptive_levels_;
  int most_faces_per_cell_ = 0;
  bool is_curved_ = false;

  std::vector<std::string> boundary_names_;
  std::vector<int> boundary_numbers_;
  std::vector<std::int64_t> boundary_face_counts_;
  std::array<Point, 2> bounding_box_;
  std::vector<Point> periodic_directions_;
  double aspect_ratio_ = 1;
};

}  // namespace atwood
