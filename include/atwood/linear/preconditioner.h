#pragma once

#include "atwood/linear/block_matrix.h"

namespace atwood {

/// An approximate inverse of a BlockMatrix, which it is given at construction. Both calls are collective.
class Preconditioner {
 public:
  virtual ~Preconditioner() = default;

  /// Takes up the matrix's current entries.
  virtual void update() = 0;
  virtual void apply(const NodeVector& right_hand_side, NodeVector& solution) = 0;
};

}  // namespace atwood
