#pragma once

#include <memory>
#include <vector>

#include "atwood/mesh/mesh.h"

namespace atwood {

/// A block of numbers for each face of this rank. Ranks that share a face hold the same values for it.
using FaceVector = std::vector<double>;

/// Whether this rank's face 0 is the one face of the mesh on which a free constant gets fixed.
inline bool holds_pinned_face(const Mesh& mesh) {
  return mesh.n_owned_faces() > 0 && mesh.faces()[0].global_index == 0;
}

/// A matrix with a dense block for each pair of faces of a cell, in a Tpetra::BlockCrsMatrix.
///
/// Each rank keeps the sum over its own cells, and the matrix is the sum over the ranks. So assembly needs no
/// communication, and a product needs one exchange over the shared faces.
class BlockMatrix {
 public:
  BlockMatrix(const Mesh& mesh, int block_size);
  ~BlockMatrix();

  const Mesh& mesh() const { return mesh_; }
  int block_size() const { return block_size_; }
  int n_rows() const { return static_cast<int>(mesh_.faces().size()); }
  FaceVector make_vector() const { return FaceVector(static_cast<std::size_t>(n_rows()) * block_size_); }

  /// The blocks are numbered row by row, and within a row by rising column.
  int row_begin(int row) const { return static_cast<int>(row_starts_[row]); }
  int row_end(int row) const { return row_begin(row + 1); }
  int column(int block) const { return columns_[block]; }
  int find(int row, int column) const;

  /// The entries of a block, by rows.
  double* entries(int block) { return values_ + block * entries_per_block_; }
  const double* entries(int block) const { return values_ + block * entries_per_block_; }

  void set_zero();
  /// Sets this matrix to a square part of each block of another, from row and column `first`.
  void copy_part(const BlockMatrix& other, int first);
  /// 1 / sqrt|diagonal|: weights that free the rows of their units. Collective.
  FaceVector equilibration() const;
  /// Collective.
  void multiply(const FaceVector& x, FaceVector& product) const;

 private:
  struct Storage;

  const Mesh& mesh_;
  int block_size_;
  std::ptrdiff_t entries_per_block_;
  std::unique_ptr<Storage> storage_;
  const std::size_t* row_starts_ = nullptr;
  const int* columns_ = nullptr;
  double* values_ = nullptr;
};

}  // namespace atwood
