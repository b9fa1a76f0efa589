#pragma once

#include <memory>

#include "atwood/linear/coarse_level.h"
#include "atwood/linear/smoother.h"

namespace atwood {

/// A p-multigrid cycle: a coarse correction, then the smoother.
class Multigrid : public Preconditioner {
 public:
  Multigrid(BlockMatrix& matrix, std::unique_ptr<CoarseLevel> coarse_level)
      : coarse_level_(std::move(coarse_level)), smoother_(matrix) {}

  void update() override {
    coarse_level_->update();
    smoother_.update();  // Last, as it may overwrite the matrix.
  }

  void apply(const NodeVector& right_hand_side, NodeVector& solution) override {
    const NodeVector& guess = coarse_level_->solve(right_hand_side);
    smoother_.correct({right_hand_side, &guess, &coarse_level_->image()}, solution);
    coarse_level_->add_solution(solution);
  }

  void multiply(const BlockMatrix& matrix, const NodeVector& x, NodeVector& product) override {
    smoother_.multiply(matrix, x, product);
  }

 private:
  std::unique_ptr<CoarseLevel> coarse_level_;
  Smoother smoother_;
};

}  // namespace atwood
