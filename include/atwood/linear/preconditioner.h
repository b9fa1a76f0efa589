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
  /// The matrix times the last solution, to single precision, if there is a shortcut to it.
  virtual bool multiply_last_solution(NodeVector& /*product*/) { return false; }
};

}  // namespace atwood
