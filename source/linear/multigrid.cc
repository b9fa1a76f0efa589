#include "atwood/linear/multigrid.h"

#include "atwood/base/timers.h"

namespace atwood {

Multigrid::Multigrid(const BlockMatrix& matrix, int coarse_size, std::unique_ptr<Preconditioner> coarse_level)
    : matrix_(matrix),
      coarse_size_(coarse_size),
      smoother_(matrix),
      coarse_columns_(matrix, CompactBlocks::Part::all, matrix.block_size(), coarse_size),
      coarse_level_(std::move(coarse_level)),
      coarse_residual_(static_cast<std::size_t>(matrix.n_rows()) * coarse_size),
      coarse_solution_(coarse_residual_),
      correction_(matrix.n_rows(), coarse_size) {}

void Multigrid::update() {
  smoother_.update();
  coarse_columns_.copy_from(matrix_);
  coarse_level_->update();
}

void Multigrid::apply(const NodeVector& right_hand_side, NodeVector& solution) {
  const Timer timer(Task::smoother);
  const std::size_t size = matrix_.block_size();
  const std::size_t coarse_size = coarse_size_;
  const int n_faces = matrix_.n_rows();
  for (int face = 0; face < n_faces; ++face)
    for (std::size_t i = 0; i < coarse_size; ++i)
      coarse_residual_[face * coarse_size + i] = right_hand_side[face * size + i];
  coarse_level_->apply(coarse_residual_, coarse_solution_);
  for (int face = 0; face < n_faces; ++face)
    for (std::size_t i = 0; i < coarse_size; ++i)
      correction_[face][i] = coarse_solution_[face * coarse_size + i];

  PaddedVector& residual = smoother_.take_residual(right_hand_side);
  for (int face = 0; face < n_faces; ++face)
    coarse_columns_.subtract(face, correction_, residual.block(face), residual.block(face));
  smoother_.smooth(solution);

  for (int face = 0; face < n_faces; ++face)
    for (std::size_t i = 0; i < coarse_size; ++i)
      solution[face * size + i] += correction_[face][i];
}

}  // namespace atwood
