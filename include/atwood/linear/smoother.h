#pragma once

#include "atwood/linear/compact_blocks.h"
#include "atwood/linear/dense_block.h"
#include "atwood/linear/padded_vector.h"
#include "atwood/linear/preconditioner.h"

namespace atwood {

/// An incomplete factorisation (D + L) (I + U) over the blocks of the faces, without fill. It reads less
/// than symmetric Gauss-Seidel does, and also copes with stretched cells. The faces that ranks share come
/// last, and are relaxed together.
class Smoother : public Preconditioner {
 public:
  /// A first guess that has only a few modes on each face, and the matrix's columns for those.
  struct Guess {
    const NodeVector& values;
    const CompactBlocks& columns;
  };

  explicit Smoother(const BlockMatrix& matrix);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;
  /// What to add to the guess.
  void correct(const Guess& guess, const NodeVector& right_hand_side, NodeVector& correction);

  /// The bytes that apply() reads and writes.
  std::size_t traffic() const;

 private:
  /// Stores the row's L, and its U without the factor D^-1. Returns its D.
  DenseBlock& eliminate(int row);
  void finish_row(int row, DenseBlock& diagonal);
  void sweep_forward(const NodeVector& right_hand_side, const Guess* guess);
  void sweep_backward(NodeVector& solution);
  void relax(int face, const double* residual);
  void relax_shared_faces_again();

  const BlockMatrix& matrix_;
  int size_;
  CompactBlocks lower_;
  CompactBlocks inverse_diagonal_;
  CompactBlocks upper_;
  std::vector<DenseBlock> row_;
  DenseBlock product_;
  PaddedVector iterate_;
  PaddedVector residual_;     ///< Of one face.
  PaddedVector shared_sums_;  ///< A block for each shared face.
};

}  // namespace atwood
