#pragma once

#include <memory>

#include "atwood/mesh/mesh.h"

namespace atwood {

/// The places on this rank that carry blocks of unknowns: the faces, or on a coarse level the vertices.
/// Those that this rank owns come first, and have consecutive global indices.
class Nodes {
 public:
  static std::shared_ptr<const Nodes> faces(const Mesh& mesh);
  /// Collective.
  static std::shared_ptr<const Nodes> vertices(const Mesh& mesh);
  virtual ~Nodes() = default;

  /// Those of the cell's AffineMap, in its order, and then those within its split sides.
  const int* of_cell(int cell) const { return &cell_nodes_[cell_starts_[cell]]; }
  int count_in_cell(int cell) const { return static_cast<int>(cell_starts_[cell + 1] - cell_starts_[cell]); }
  /// Its index in Tpetra's maps. For a face, that is its first degree of freedom.
  virtual std::int64_t label(int node) const { return global_index(node); }
  /// As Mesh::sum_shared.
  virtual void sum_shared(double* values, int stride, int count) const = 0;

  /// Whether node 0 here is the one node of the mesh at which a free constant gets fixed.
  bool holds_pin() const { return n_owned > 0 && first_global == 0; }

  const Mesh& mesh;
  int per_cell = 0;  ///< Without split sides.
  int size = 0;
  int n_owned = 0;
  std::int64_t first_global = 0;
  std::int64_t n_global = 0;
  std::vector<std::array<int, 4>> of_faces;   ///< If they are vertices, those of each face.
  std::vector<std::int64_t> foreign_globals;  ///< Of those that other ranks own.

  std::int64_t global_index(int node) const {
    return node < n_owned ? first_global + node : foreign_globals[node - n_owned];
  }

 protected:
  explicit Nodes(const Mesh& on) : mesh(on) {}

  std::vector<int> cell_nodes_;
  std::vector<std::size_t> cell_starts_{0};
};

}  // namespace atwood
