#pragma once

#include <functional>
#include <memory>

#include "atwood/linear/smoother.h"

namespace atwood {

/// A two-level p-multigrid cycle. The face bases are hierarchical and orthonormal, so the coarse matrix is
/// the leading part of each block, and the transfers drop or append modes.
class Multigrid : public Preconditioner {
 public:
  using CoarseFactory = std::function<std::unique_ptr<Preconditioner>(const BlockMatrix&)>;

  /// On `anchored_faces` the leading mode is held in place through modes that a scalar coarse level lacks;
  /// there it inherits them through a Schur complement.
  Multigrid(const BlockMatrix& matrix, int coarse_size, const CoarseFactory& make_coarse_solver,
            std::vector<int> anchored_faces);

  void update() override;
  void apply(const FaceVector& right_hand_side, FaceVector& solution) override;

 private:
  void restrict_residual();
  void prolongate_correction();

  const BlockMatrix& matrix_;
  int coarse_size_;
  std::vector<int> anchored_faces_;
  Smoother smoother_;
  CompactBlocks upper_coarse_rows_;
  CompactBlocks lower_coarse_columns_;
  BlockMatrix coarse_matrix_;
  std::unique_ptr<Preconditioner> coarse_solver_;
  FaceVector coarse_residual_;
  FaceVector coarse_solution_;
  PaddedVector padded_;
};

}  // namespace atwood
