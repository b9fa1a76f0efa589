#pragma once

#include <optional>

#include "atwood/linear/compact_blocks.h"
#include "atwood/linear/dense_block.h"
#include "atwood/linear/factor_product.h"
#include "atwood/linear/padded_vector.h"
#include "atwood/linear/preconditioner.h"

namespace atwood {

/// An incomplete factorisation (D + L) (I + U) over the blocks of the faces, without fill. It reads less
/// than symmetric Gauss-Seidel does, and also copes with stretched cells. The faces that ranks share come
/// last, and are relaxed together. The factorisation is worst there, so they get more turns.
///
/// Of a lean matrix it overwrites the rows of the private faces.
class Smoother : public Preconditioner {
 public:
  /// A right-hand side, less the matrix times a guess if there is one.
  struct Residual {
    const NodeVector& right_hand_side;
    const NodeVector* guess = nullptr;     ///< On a coarse level.
    const CompactBlocks* image = nullptr;  ///< Takes the guess to its product with the matrix.
  };

  explicit Smoother(BlockMatrix& matrix);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;
  void multiply(const BlockMatrix& matrix, const NodeVector& x, NodeVector& product) override;
  /// Finds what to add to the guess.
  void correct(const Residual& residual, NodeVector& correction);

  /// The bytes that apply() reads and writes.
  std::size_t traffic() const;

 private:
  // Number is the type in which the factors are stored.
  template <typename Number>
  BlockRow<Number> lower(int row) const;
  template <typename Number>
  BlockRow<Number> upper(int row) const;
  /// The entries of a block of L or U; null if there is none.
  template <typename Number>
  Number* find(int row, int column);

  template <typename Number>
  void factorize();
  /// Stores the row's L, and its U without the factor D^-1. Returns its D.
  template <typename Number>
  DenseBlock& eliminate(int row);
  template <typename Number>
  void finish_row(int row, DenseBlock& diagonal);

  template <typename Number>
  void sweep_forward(const Residual& residual);
  template <typename Number>
  void sweep_backward(NodeVector& correction);
  template <typename Number>
  void polish_shared_faces(const Residual& residual, NodeVector& correction);

  /// Of a shared face's residual, this rank's; of any other, all.
  template <typename Number>
  void own_part(const Residual& residual, int face, Simd* target) const;
  /// Sets the iterate there to the sum over the ranks of what `write_part(face, part)` gives.
  template <typename Function>
  void sum_on_shared_faces(const Function& write_part);
  /// Sets the face's iterate to D^-1 times the residual.
  template <typename Number>
  void relax(int face, const double* residual);
  /// Solves roughly for them alone, taking their iterates as their residuals.
  template <typename Number>
  void relax_shared_faces();

  BlockMatrix& matrix_;
  int size_;
  int n_in_place_;  ///< The first rows, whose L and U are in the matrix.
  std::optional<FactorProduct> factor_product_;
  CompactBlocks lower_;
  CompactBlocks inverse_diagonal_;
  CompactBlocks upper_;
  std::vector<DenseBlock> row_;
  DenseBlock product_;
  PaddedVector iterate_;
  PaddedVector residual_;  ///< Of one face.
  PaddedVector shared_parts_;
};

}  // namespace atwood
