#pragma once

#include <memory>

#include "atwood/linear/smoother.h"

namespace atwood {

/// A p-multigrid cycle: a forward sweep, a coarse correction and a backward sweep. The face bases are
/// hierarchical and orthonormal, so the transfers drop or append modes.
class Multigrid : public Preconditioner {
 public:
  /// `coarse_level` works on the first `coarse_size` modes of each face.
  Multigrid(const BlockMatrix& matrix, int coarse_size, std::unique_ptr<Preconditioner> coarse_level);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;
  bool multiply_last_solution(NodeVector& product) override { return smoother_.multiply_last_solution(product); }

 private:
  void restrict_residual();
  void prolongate_correction();

  const BlockMatrix& matrix_;
  int coarse_size_;
  Smoother smoother_;
  CompactBlocks upper_coarse_rows_;
  CompactBlocks lower_coarse_columns_;
  std::unique_ptr<Preconditioner> coarse_level_;
  NodeVector coarse_residual_;
  NodeVector coarse_solution_;
  PaddedVector padded_;
};

}  // namespace atwood
