#pragma once

#include <functional>
#include <memory>

#include "atwood/linear/compact_blocks.h"
#include "atwood/linear/preconditioner.h"

namespace atwood {

using SolverFactory = std::function<std::unique_ptr<Preconditioner>(const BlockMatrix&)>;

/// A few of the fields on the faces, P x, with the matrix P' A P that they inherit from the fine one. The
/// face bases are hierarchical and orthonormal, so P reaches only their leading modes.
class CoarseLevel {
 public:
  virtual ~CoarseLevel() = default;

  /// Takes up the fine matrix's current entries. Collective.
  virtual void update() = 0;
  /// Returns x for a fine right-hand side. Collective.
  virtual const NodeVector& solve(const NodeVector& right_hand_side) = 0;
  /// Adds P x, for the last x.
  virtual void add_solution(NodeVector& fine) const = 0;
  /// A P.
  virtual const CompactBlocks& image() const = 0;
};

}  // namespace atwood
