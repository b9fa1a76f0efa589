#pragma once

#include "atwood/linear/block_matrix.h"

namespace atwood {

/// An approximate inverse of a BlockMatrix, which it is given at construction. All calls are collective.
class Preconditioner {
 public:
  virtual ~Preconditioner() = default;

  /// Takes up the matrix's current entries.
  virtual void update() = 0;
  virtual void apply(const NodeVector& right_hand_side, NodeVector& solution) = 0;
  /// The matrix's product, which only one that has overwritten a lean matrix can still give.
  virtual void multiply(const BlockMatrix& matrix, const NodeVector& x, NodeVector& product) {
    matrix.multiply(x, product);
  }
};

}  // namespace atwood
