#pragma once

#include <memory>

#include "atwood/linear/coarse_levels.h"
#include "atwood/linear/smoother.h"

namespace atwood {

/// A p-multigrid cycle: a coarse correction, then the smoother.
class Multigrid : public Preconditioner {
 public:
  Multigrid(const BlockMatrix& matrix, std::unique_ptr<CoarseLevel> coarse_level);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;

 private:
  const BlockMatrix& matrix_;
  std::unique_ptr<CoarseLevel> coarse_level_;
  Smoother smoother_;
  CompactBlocks coarse_columns_;
  NodeVector coarse_solution_;
};

}  // namespace atwood
