#include "atwood/linear/multigrid.h"

#include "atwood/base/timers.h"

namespace atwood {

Multigrid::Multigrid(const BlockMatrix& matrix, int coarse_size, std::unique_ptr<Preconditioner> coarse_level)
    : matrix_(matrix),
      coarse_size_(coarse_size),
      smoother_(matrix),
      upper_coarse_rows_(matrix, CompactBlocks::Part::upper, coarse_size, matrix.block_size()),
      lower_coarse_columns_(matrix, CompactBlocks::Part::lower, matrix.block_size(), coarse_size),
      coarse_level_(std::move(coarse_level)),
      coarse_residual_(static_cast<std::size_t>(matrix.n_rows()) * coarse_size),
      coarse_solution_(coarse_residual_),
      padded_(matrix.n_rows(), coarse_size) {}

void Multigrid::update() {
  smoother_.update();
  upper_coarse_rows_.copy_from(matrix_);
  lower_coarse_columns_.copy_from(matrix_);
  coarse_level_->update();
}

void Multigrid::apply(const NodeVector& right_hand_side, NodeVector& solution) {
  const Timer timer(Task::smoother);
  smoother_.sweep_forward(right_hand_side);
  restrict_residual();
  coarse_level_->apply(coarse_residual_, coarse_solution_);
  prolongate_correction();
  smoother_.sweep_backward(solution);
}

void Multigrid::restrict_residual() {
  const PaddedVector& iterate = smoother_.iterate();
  for (int face = 0; face < matrix_.n_rows(); ++face)
    upper_coarse_rows_.multiply(face, iterate[0], iterate.stride(), padded_.block(face));
  auto residual = coarse_residual_.begin();
  for (int face = 0; face < matrix_.n_rows(); ++face)
    for (int i = 0; i < coarse_size_; ++i)
      *residual++ = -padded_[face][i];
  matrix_.mesh().sum_shared(coarse_residual_.data(), coarse_size_, coarse_size_);
}

void Multigrid::prolongate_correction() {
  auto correction = coarse_solution_.begin();
  for (int face = 0; face < matrix_.n_rows(); ++face)
    for (int i = 0; i < coarse_size_; ++i, ++correction) {
      padded_[face][i] = *correction;
      smoother_.iterate()[face][i] += *correction;
    }
  PaddedVector& partial = smoother_.partial_residual();
  for (int face = 0; face < matrix_.n_rows(); ++face)
    lower_coarse_columns_.subtract(face, padded_, partial.block(face), partial.block(face));
}

}  // namespace atwood
