#pragma once

#include <memory>

#include "atwood/linear/fgmres.h"

namespace atwood {

/// What the Schur complement on the multiplier resembles in a cell: its inverse is that of `diffusivity`
/// times the Laplacian, plus `stiffness` times the identity (Cahouet and Chabard).
struct SchurModel {
  double diffusivity;
  double stiffness;
};

/// Solves roughly, with no factorisation, a system [-C B; B' A] whose vertices hold one multiplier and then a
/// vector, perhaps with further fields. It is FGMRES with a block triangular preconditioner, made of
/// algebraic multigrid on A and on the model of the Schur complement.
class SaddlePointSolver : public Preconditioner {
 public:
  /// `models` has an entry for each cell and is read at each update. The multiplier's model is held at zero
  /// on `anchored_faces`.
  SaddlePointSolver(const BlockMatrix& matrix, const std::vector<SchurModel>& models,
                    std::vector<int> anchored_faces);
  ~SaddlePointSolver() override;

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;

 private:
  class BlockTriangular;

  std::unique_ptr<BlockTriangular> preconditioner_;
  Fgmres fgmres_;
};

}  // namespace atwood
