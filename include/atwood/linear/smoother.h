#pragma once

#include "atwood/linear/compact_blocks.h"
#include "atwood/linear/preconditioner.h"

namespace atwood {

/// Gauss-Seidel over the blocks of the faces. The faces that ranks share come last, and are relaxed together.
/// As a preconditioner it is a forward and a backward sweep, which read each block once between them.
class Smoother : public Preconditioner {
 public:
  explicit Smoother(const BlockMatrix& matrix);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;
  /// Reads the lower blocks alone: the backward sweep has found the rest.
  bool multiply_last_solution(NodeVector& product) override;

  /// A sweep from zero. The residual that it leaves is -(upper blocks) iterate().
  void sweep_forward(const NodeVector& right_hand_side);
  /// Whoever changed iterate() since the forward sweep must have kept partial_residual() true.
  void sweep_backward(NodeVector& solution);

  PaddedVector& iterate() { return iterate_; }
  /// The right-hand side less (lower blocks) iterate(). For a shared face, this rank's part of that.
  PaddedVector& partial_residual() { return partial_residual_; }

  /// The bytes that apply() reads and writes.
  std::size_t traffic() const;

 private:
  void invert_diagonal();
  void relax(int face, const double* residual) {
    inverse_diagonal_.multiply(face, residual, 0, iterate_.block(face));
  }
  /// From this rank's parts of their residuals, which it finds in iterate().
  void relax_shared_faces();

  const BlockMatrix& matrix_;
  int size_;
  CompactBlocks lower_;
  CompactBlocks inverse_diagonal_;
  CompactBlocks upper_;
  PaddedVector iterate_;
  PaddedVector partial_residual_;
  PaddedVector residual_;  ///< Of one face.
};

}  // namespace atwood
