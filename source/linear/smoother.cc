#include "atwood/linear/smoother.h"

#include <algorithm>

#include "atwood/base/timers.h"

namespace atwood {

using Part = CompactBlocks::Part;

Smoother::Smoother(const BlockMatrix& matrix)
    : matrix_(matrix),
      size_(matrix.block_size()),
      lower_(matrix, Part::lower, size_, size_),
      inverse_diagonal_(matrix, Part::diagonal, size_, size_),
      upper_(matrix, Part::upper, size_, size_, true),
      row_(2 * max_faces_per_cell - 1, DenseBlock(size_)),
      multiplier_(size_),
      iterate_(matrix.n_rows(), size_),
      partial_residual_(matrix.n_rows(), size_),
      residual_(1, size_) {}

void Smoother::update() {
  const Mesh& mesh = matrix_.mesh();
  const int n_private = mesh.n_private_faces();
  for (int row = 0; row < n_private; ++row)
    store_inverse(row, eliminate(row));

  // The ranks sum their parts of the shared faces' D, a column at a time.
  std::vector<DenseBlock> shared;
  for (int row = n_private; row < matrix_.n_rows(); ++row)
    shared.push_back(eliminate(row));
  for (int j = 0; j < size_; ++j) {
    for (int row = n_private; row < matrix_.n_rows(); ++row)
      std::copy_n(shared[row - n_private].column(j), size_, iterate_[row]);
    mesh.sum_shared(iterate_[0], iterate_.stride(), size_);
    for (int row = n_private; row < matrix_.n_rows(); ++row)
      std::copy_n(iterate_[row], size_, shared[row - n_private].column(j));
  }
  for (int row = n_private; row < matrix_.n_rows(); ++row)
    store_inverse(row, shared[row - n_private]);
}

DenseBlock& Smoother::eliminate(int row) {
  const int first = matrix_.row_begin(row);
  const int length = matrix_.row_end(row) - first;
  for (int i = 0; i < length; ++i)
    row_[i].load_rows(matrix_.entries(first + i));

  for (int i = 0; i < length; ++i) {
    const int column = matrix_.column(first + i);
    const Part part = CompactBlocks::part_of(matrix_, row, column);
    if (part == Part::upper)
      row_[i].store_columns(upper_.find(row, column));
    if (part != Part::lower)
      continue;
    row_[i].store_columns(lower_.find(row, column));
    multiplier_.set_zero();
    multiplier_.add_product(1, row_[i], inverse_diagonal_.find(column, column));
    for (int j = i + 1; j < length; ++j)
      if (const float* upper = upper_.find(column, matrix_.column(first + j)))
        row_[j].add_product(-1, multiplier_, upper);
  }
  return row_[matrix_.find(row, row) - first];
}

void Smoother::store_inverse(int row, DenseBlock& diagonal) {
  diagonal.invert();
  diagonal.store_columns(inverse_diagonal_.find(row, row));
}

void Smoother::apply(const NodeVector& right_hand_side, NodeVector& solution) {
  take_residual(right_hand_side);
  smooth(solution);
}

PaddedVector& Smoother::take_residual(const NodeVector& right_hand_side) {
  const double* source = right_hand_side.data();
  for (int face = 0; face < matrix_.n_rows(); ++face, source += size_)
    if (face < matrix_.nodes().n_owned)
      std::copy_n(source, size_, partial_residual_[face]);
    else
      std::fill_n(partial_residual_[face], size_, 0.);
  return partial_residual_;
}

void Smoother::smooth(NodeVector& solution) {
  const Timer timer(Task::smoother);
  sweep_forward();
  sweep_backward();
  double* target = solution.data();
  for (int face = 0; face < matrix_.n_rows(); ++face, target += size_)
    std::copy_n(iterate_[face], size_, target);
}

void Smoother::sweep_forward() {
  const Mesh& mesh = matrix_.mesh();
  for (int face = 0; face < matrix_.n_rows(); ++face) {
    lower_.subtract(face, iterate_, partial_residual_.block(face), partial_residual_.block(face));
    if (face < mesh.n_private_faces())
      relax(face, partial_residual_[face]);
  }
  relax_shared_faces();
}

void Smoother::sweep_backward() {
  const int n_private = matrix_.mesh().n_private_faces();
  for (int face = n_private; face < matrix_.n_rows(); ++face)
    upper_.subtract(face, iterate_, partial_residual_.block(face), partial_residual_.block(face));
  relax_shared_faces();

  for (int face = n_private - 1; face >= 0; --face) {
    upper_.subtract(face, iterate_, partial_residual_.block(face), residual_.block(0));
    relax(face, residual_[0]);
  }
}

void Smoother::relax_shared_faces() {
  const int n_private = matrix_.mesh().n_private_faces();
  std::copy(partial_residual_.block(n_private), partial_residual_.block(matrix_.n_rows()),
            iterate_.block(n_private));
  matrix_.mesh().sum_shared(iterate_[0], iterate_.stride(), size_);
  for (int face = n_private; face < matrix_.n_rows(); ++face) {
    std::copy_n(iterate_[face], size_, residual_[0]);
    relax(face, residual_[0]);
  }
}

std::size_t Smoother::traffic() const {
  const std::size_t vector_bytes = sizeof(double) * matrix_.n_rows() * size_;
  return lower_.bytes() + 2 * inverse_diagonal_.bytes() + upper_.bytes() + 10 * vector_bytes;
}

}  // namespace atwood
