#include "atwood/linear/leading_level.h"

#include <algorithm>

namespace atwood {

LeadingLevel::LeadingLevel(const BlockMatrix& fine, int n_modes, const SolverFactory& make_solver)
    : fine_(fine),
      n_modes_(n_modes),
      matrix_(fine.shared_nodes(), n_modes),
      image_(fine, n_modes,
             [&](int row, std::vector<int>& columns) {
               std::copy_n(fine.row(row).columns, fine.row(row).n_blocks, std::back_inserter(columns));
             }),
      solver_(make_solver(matrix_)),
      residual_(matrix_.make_vector()),
      solution_(residual_) {}

void LeadingLevel::update() {
  for (int row = 0; row < fine_.n_rows(); ++row)
    for (int block = fine_.row_begin(row); block < fine_.row_end(row); ++block)
      image_.assign(row, block - fine_.row_begin(row), 1, fine_.entries(block));
  matrix_.copy_part(fine_, 0);
  solver_->update();
}

const NodeVector& LeadingLevel::solve(const NodeVector& right_hand_side) {
  for (std::ptrdiff_t face = 0; face < fine_.n_rows(); ++face)
    std::copy_n(&right_hand_side[face * fine_.block_size()], n_modes_, &residual_[face * n_modes_]);
  solver_->apply(residual_, solution_);
  return solution_;
}

void LeadingLevel::add_solution(NodeVector& fine) const {
  for (std::ptrdiff_t face = 0; face < fine_.n_rows(); ++face)
    for (int mode = 0; mode < n_modes_; ++mode)
      fine[face * fine_.block_size() + mode] += solution_[face * n_modes_ + mode];
}

}  // namespace atwood
