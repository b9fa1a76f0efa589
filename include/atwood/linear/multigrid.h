#pragma once

#include <memory>

#include "atwood/linear/smoother.h"

namespace atwood {

/// A p-multigrid cycle: a coarse correction, then the smoother. The face bases are hierarchical and
/// orthonormal, so the transfers drop or append modes.
class Multigrid : public Preconditioner {
 public:
  /// `coarse_level` works on the first `coarse_size` modes of each face.
  Multigrid(const BlockMatrix& matrix, int coarse_size, std::unique_ptr<Preconditioner> coarse_level);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;

 private:
  const BlockMatrix& matrix_;
  int coarse_size_;
  Smoother smoother_;
  CompactBlocks coarse_columns_;
  std::unique_ptr<Preconditioner> coarse_level_;
  NodeVector coarse_residual_;
  NodeVector coarse_solution_;
  PaddedVector correction_;
};

}  // namespace atwood
