#pragma once

#include <vector>

#include "atwood/linear/block_matrix.h"
#include "atwood/linear/padded_vector.h"

namespace atwood {

/// The product with a lean matrix whose private rows hold the Smoother's factors L, D and U.
///
/// Eliminating a face fills in between the faces of its two cells. If just the fill within each cell is kept,
/// the matrix is (D + L) (I + U) without the terms that pass from one cell to the other. So its product costs
/// no more than before.
class FactorProduct {
 public:
  explicit FactorProduct(const BlockMatrix& matrix);

  /// Whether eliminating the pivot must fill in between these two of its neighbours.
  bool fills(int pivot, int row, int column) const { return side(pivot, row) == side(pivot, column); }
  /// Collective.
  void multiply(const NodeVector& x, NodeVector& product);

 private:
  /// Which of the pivot's two cells has the face.
  int side(int pivot, int face) const;
  void multiply_private_row(int row, const NodeVector& x, double* target);

  const BlockMatrix& matrix_;
  std::vector<int> first_cells_;  ///< Of each face.
  /// For a block of U its side, and for one of L the entry of `sums_` that it takes.
  std::vector<int> routes_;
  PaddedVector sums_;  ///< For each private face, (I + U) x over either side.
  PaddedVector scratch_;
};

}  // namespace atwood
