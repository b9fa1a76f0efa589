#include "atwood/linear/smoother.h"

#include <algorithm>

#include "atwood/base/dense.h"
#include "atwood/base/timers.h"

namespace atwood {

using Part = CompactBlocks::Part;

Smoother::Smoother(const BlockMatrix& matrix)
    : matrix_(matrix),
      size_(matrix.block_size()),
      lower_(matrix, Part::lower, size_, size_),
      inverse_diagonal_(matrix, Part::diagonal, size_, size_),
      upper_(matrix, Part::upper, size_, size_, true),
      iterate_(matrix.n_rows(), size_),
      partial_residual_(matrix.n_rows(), size_),
      residual_(1, size_) {}

void Smoother::update() {
  lower_.copy_from(matrix_);
  upper_.copy_from(matrix_);
  invert_diagonal();
}

void Smoother::invert_diagonal() {
  const int n_rows = matrix_.n_rows();
  const std::ptrdiff_t area = static_cast<std::ptrdiff_t>(size_) * size_;
  std::vector<double> blocks(n_rows * area);
  for (int row = 0; row < n_rows; ++row)
    std::copy_n(matrix_.entries(matrix_.find(row, row)), area, &blocks[row * area]);
  matrix_.mesh().sum_shared(blocks.data(), size_ * size_, size_ * size_);

  std::vector<Simd> batch(area);
  for (int first = 0; first < n_rows; first += lanes) {
    for (int lane = 0; lane < lanes; ++lane)
      for (int i = 0; i < area; ++i)
        lanes_of(batch[i])[lane] = blocks[std::min(first + lane, n_rows - 1) * area + i];
    invert(batch.data(), size_, size_);
    for (int row = first; row < std::min(first + lanes, n_rows); ++row) {
      for (int i = 0; i < area; ++i)
        blocks[row * area + i] = lanes_of(batch[i])[row - first];
      inverse_diagonal_.set_block(row, &blocks[row * area], size_);
    }
  }
}

void Smoother::apply(const NodeVector& right_hand_side, NodeVector& solution) {
  sweep_forward(right_hand_side);
  sweep_backward(solution);
}

void Smoother::sweep_forward(const NodeVector& right_hand_side) {
  const Timer timer(Task::smoother);
  const Mesh& mesh = matrix_.mesh();
  const double* source = right_hand_side.data();
  for (int face = 0; face < matrix_.n_rows(); ++face, source += size_)
    for (int i = 0; i < size_; ++i)
      partial_residual_[face][i] = face < mesh.n_owned_faces() ? source[i] : 0;

  for (int face = 0; face < matrix_.n_rows(); ++face) {
    lower_.subtract(face, iterate_, partial_residual_.block(face), partial_residual_.block(face));
    if (face < mesh.n_private_faces())
      relax(face, partial_residual_[face]);
    else
      std::copy_n(partial_residual_[face], size_, iterate_[face]);
  }
  relax_shared_faces();
}

void Smoother::sweep_backward(NodeVector& solution) {
  const Timer timer(Task::smoother);
  const int n_private = matrix_.mesh().n_private_faces();
  for (int face = n_private; face < matrix_.n_rows(); ++face)
    upper_.subtract(face, iterate_, partial_residual_.block(face), partial_residual_.block(face));
  std::copy(partial_residual_.block(n_private), partial_residual_.block(matrix_.n_rows()),
            iterate_.block(n_private));
  relax_shared_faces();

  for (int face = n_private - 1; face >= 0; --face) {
    upper_.subtract(face, iterate_, partial_residual_.block(face), residual_.block(0));
    relax(face, residual_[0]);
  }

  double* target = solution.data();
  for (int face = 0; face < matrix_.n_rows(); ++face, target += size_)
    for (int i = 0; i < size_; ++i)
      target[i] = iterate_[face][i];
}

bool Smoother::multiply_last_solution(NodeVector& product) {
  double* target = product.data();
  for (int face = 0; face < matrix_.n_rows(); ++face, target += size_) {
    lower_.multiply(face, iterate_[0], iterate_.stride(), residual_.block(0));
    if (face >= matrix_.mesh().n_private_faces()) {
      std::transform(residual_[0], residual_[0] + size_, partial_residual_[face], partial_residual_[face], std::plus<>());
      upper_.multiply(face, iterate_[0], iterate_.stride(), residual_.block(0));
    }
    for (int i = 0; i < size_; ++i)
      target[i] = partial_residual_[face][i] + residual_[0][i];
  }
  matrix_.mesh().sum_shared(product.data(), size_, size_);
  return true;
}

void Smoother::relax_shared_faces() {
  matrix_.mesh().sum_shared(iterate_[0], iterate_.stride(), size_);
  for (int face = matrix_.mesh().n_private_faces(); face < matrix_.n_rows(); ++face) {
    std::copy_n(iterate_[face], size_, residual_[0]);
    relax(face, residual_[0]);
  }
}

std::size_t Smoother::traffic() const {
  const std::size_t vector_bytes = sizeof(double) * matrix_.n_rows() * size_;
  return lower_.bytes() + 2 * inverse_diagonal_.bytes() + upper_.bytes() + 10 * vector_bytes;
}

}  // namespace atwood
