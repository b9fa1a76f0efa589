#include "atwood/linear/multigrid.h"

#include <algorithm>

#include "atwood/base/timers.h"

namespace atwood {

Multigrid::Multigrid(const BlockMatrix& matrix, std::unique_ptr<CoarseLevel> coarse_level)
    : matrix_(matrix),
      coarse_level_(std::move(coarse_level)),
      smoother_(matrix),
      coarse_columns_(matrix, CompactBlocks::Part::all, static_cast<int>(coarse_level_->modes().size())),
      coarse_solution_(matrix.n_rows() * coarse_level_->modes().size()) {}

void Multigrid::update() {
  smoother_.update();
  const std::ptrdiff_t size = matrix_.block_size();
  for (int row = 0; row < matrix_.n_rows(); ++row) {
    float* target = coarse_columns_.entries(row, 0);
    for (int block = matrix_.row_begin(row); block < matrix_.row_end(row); ++block)
      for (const int mode : coarse_level_->modes())
        target = std::copy_n(matrix_.entries(block) + mode * size, size, target);
  }
  coarse_level_->update();
}

void Multigrid::apply(const NodeVector& right_hand_side, NodeVector& solution) {
  const Timer timer(Task::smoother);
  coarse_level_->solve(right_hand_side, coarse_solution_);
  smoother_.correct({right_hand_side, &coarse_solution_, &coarse_columns_}, solution);

  const double* coarse = coarse_solution_.data();
  for (std::size_t first = 0; first < solution.size(); first += matrix_.block_size())
    for (const int mode : coarse_level_->modes())
      solution[first + mode] += *coarse++;
}

}  // namespace atwood
