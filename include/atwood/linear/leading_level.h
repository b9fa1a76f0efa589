#pragma once

#include "atwood/linear/coarse_level.h"

namespace atwood {

/// The leading modes themselves: a scheme of lower degree.
class LeadingLevel : public CoarseLevel {
 public:
  LeadingLevel(const BlockMatrix& fine, int n_modes, const SolverFactory& make_solver);

  void update() override;
  const NodeVector& solve(const NodeVector& right_hand_side) override;
  void add_solution(NodeVector& fine) const override;
  const CompactBlocks& image() const override { return image_; }

 private:
  const BlockMatrix& fine_;
  std::ptrdiff_t n_modes_;
  BlockMatrix matrix_;
  CompactBlocks image_;
  std::unique_ptr<Preconditioner> solver_;
  NodeVector residual_;
  NodeVector solution_;
};

}  // namespace atwood
