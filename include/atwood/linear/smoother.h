#pragma once

#include "atwood/linear/compact_blocks.h"
#include "atwood/linear/dense_block.h"
#include "atwood/linear/preconditioner.h"

namespace atwood {

/// An incomplete factorisation (D + L) D^-1 (D + U) over the blocks of the faces, without fill. It costs the
/// same to apply as symmetric Gauss-Seidel, and also copes with stretched cells. The faces that ranks share
/// come last, and are relaxed together.
class Smoother : public Preconditioner {
 public:
  explicit Smoother(const BlockMatrix& matrix);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;

  // apply() in two halves, between which the caller may change the residual.
  /// Returns it; for a shared face, this rank's part of it.
  PaddedVector& take_residual(const NodeVector& right_hand_side);
  void smooth(NodeVector& solution);

  /// The bytes that apply() reads and writes.
  std::size_t traffic() const;

 private:
  /// Stores the row's factors, and returns its D.
  DenseBlock& eliminate(int row);
  void store_inverse(int row, DenseBlock& diagonal);
  void sweep_forward();
  void sweep_backward();
  void relax(int face, const double* residual) {
    inverse_diagonal_.multiply(face, residual, 0, iterate_.block(face));
  }
  /// From this rank's parts of their residuals.
  void relax_shared_faces();

  const BlockMatrix& matrix_;
  int size_;
  CompactBlocks lower_;
  CompactBlocks inverse_diagonal_;
  CompactBlocks upper_;
  std::vector<DenseBlock> row_;
  DenseBlock multiplier_;
  PaddedVector iterate_;
  PaddedVector partial_residual_;  ///< The right-hand side less L times the forward sweep's result.
  PaddedVector residual_;          ///< Of one face.
};

}  // namespace atwood
