#include "atwood/linear/smoother.h"

#include <algorithm>

#include "atwood/base/timers.h"

namespace atwood {
namespace {

enum class Part { lower, diagonal, upper };

/// Blocks between two different shared faces count as upper, since ranks number those faces differently.
Part part_of(const BlockMatrix& matrix, int row, int column) {
  if (column == row)
    return Part::diagonal;
  return column < row && column < matrix.mesh().n_private_faces() ? Part::lower : Part::upper;
}

CompactBlocks room_for(const BlockMatrix& matrix, Part part, int first_row) {
  const auto pattern = [&](int row, std::vector<int>& columns) {
    for (int block = matrix.row_begin(row); row >= first_row && block < matrix.row_end(row); ++block)
      if (part_of(matrix, row, matrix.column(block)) == part)
        columns.push_back(matrix.column(block));
  };
  using Order = CompactBlocks::Order;
  return {matrix, matrix.block_size(), pattern,
          part == Part::upper ? Order::last_row_first : Order::first_row_first};
}

}  // namespace

Smoother::Smoother(BlockMatrix& matrix)
    : matrix_(matrix),
      size_(matrix.block_size()),
      n_in_place_(matrix.is_lean() ? matrix.mesh().n_private_faces() : 0),
      lower_(room_for(matrix, Part::lower, n_in_place_)),
      inverse_diagonal_(room_for(matrix, Part::diagonal, 0)),
      upper_(room_for(matrix, Part::upper, n_in_place_)),
      row_(2 * matrix.mesh().most_faces_per_cell() - 1, DenseBlock(size_)),
      product_(size_),
      iterate_(matrix.n_rows(), size_),
      residual_(1, size_),
      shared_parts_(matrix.n_rows() - matrix.mesh().n_private_faces(), size_) {
  if (matrix.is_lean())
    factor_product_.emplace(matrix);
}

template <typename Number>
[[gnu::always_inline]] inline BlockRow<Number> Smoother::lower(int row) const {
  return row < n_in_place_ ? matrix_.blocks<Number>(matrix_.row_begin(row), matrix_.find(row, row))
                           : lower_.row<Number>(row);
}

template <typename Number>
[[gnu::always_inline]] inline BlockRow<Number> Smoother::upper(int row) const {
  return row < n_in_place_ ? matrix_.blocks<Number>(matrix_.find(row, row) + 1, matrix_.row_end(row))
                           : upper_.row<Number>(row);
}

template <typename Number>
Number* Smoother::find(int row, int column) {
  if (row >= n_in_place_)
    return (part_of(matrix_, row, column) == Part::lower ? lower_ : upper_).find<Number>(row, column);
  const int block = matrix_.find(row, column);
  return block < matrix_.row_end(row) ? matrix_.entries<Number>(block) : nullptr;
}

void Smoother::update() {
  lower_.with_type([this](auto zero) { factorize<decltype(zero)>(); });
}

template <typename Number>
void Smoother::factorize() {
  const Mesh& mesh = matrix_.mesh();
  const int n_private = mesh.n_private_faces();
  for (int row = 0; row < n_private; ++row)
    finish_row<Number>(row, eliminate<Number>(row));

  // The ranks sum their parts of the shared faces' D, a column at a time.
  std::vector<DenseBlock> shared;
  for (int row = n_private; row < matrix_.n_rows(); ++row)
    shared.push_back(eliminate<Number>(row));
  for (int j = 0; j < size_; ++j) {
    for (int row = n_private; row < matrix_.n_rows(); ++row)
      std::copy_n(shared[row - n_private].column(j), size_, iterate_[row]);
    mesh.sum_shared(iterate_[0], iterate_.stride(), size_);
    for (int row = n_private; row < matrix_.n_rows(); ++row)
      std::copy_n(iterate_[row], size_, shared[row - n_private].column(j));
  }
  for (int row = n_private; row < matrix_.n_rows(); ++row)
    finish_row<Number>(row, shared[row - n_private]);
}

template <typename Number>
DenseBlock& Smoother::eliminate(int row) {
  const int first = matrix_.row_begin(row);
  const int length = matrix_.row_end(row) - first;
  matrix_.with_type([&](auto zero) {
    for (int i = 0; i < length; ++i)
      row_[i].load_columns(matrix_.entries<decltype(zero)>(first + i));
  });

  for (int i = 0; i < length; ++i) {
    const int column = matrix_.column(first + i);
    const Part part = part_of(matrix_, row, column);
    if (part != Part::diagonal || row < n_in_place_)
      row_[i].store_columns(find<Number>(row, column));
    for (int j = i + 1; part == Part::lower && j < length; ++j) {
      const int other = matrix_.column(first + j);
      if (const Number* upper = find<Number>(column, other);
          upper != nullptr && (row >= n_in_place_ || factor_product_->fills(column, row, other)))
        row_[j].add_product(-1, row_[i], upper);
    }
  }
  return row_[matrix_.find(row, row) - first];
}

template <typename Number>
void Smoother::finish_row(int row, DenseBlock& diagonal) {
  diagonal.invert();
  diagonal.store_columns(inverse_diagonal_.entries<Number>(row, 0));
  const BlockRow<Number> blocks = upper<Number>(row);
  for (int block = 0; block < blocks.n_blocks; ++block) {
    auto* entries = find<Number>(row, blocks.columns[block]);
    product_.set_zero();
    product_.add_product(1, diagonal, entries);
    product_.store_columns(entries);
  }
}

void Smoother::apply(const NodeVector& right_hand_side, NodeVector& solution) {
  correct({right_hand_side}, solution);
}

void Smoother::multiply(const BlockMatrix& matrix, const NodeVector& x, NodeVector& product) {
  factor_product_ ? factor_product_->multiply(x, product) : matrix.multiply(x, product);
}

void Smoother::correct(const Residual& residual, NodeVector& correction) {
  const Timer timer(Task::smoother);
  lower_.with_type([&](auto zero) {
    using Number = decltype(zero);
    sweep_forward<Number>(residual);
    sweep_backward<Number>(correction);
    polish_shared_faces<Number>(residual, correction);
    // A coarse level has several fields where the flow is viscous, and there the ranks are coupled most.
    if (residual.image != nullptr && residual.image->width() > 1)
      polish_shared_faces<Number>(residual, correction);
  });
}

template <typename Number>
[[gnu::always_inline]] inline void Smoother::own_part(const Residual& residual, int face,
                                                      Simd* target) const {
  const double* source = residual.right_hand_side.data() + std::ptrdiff_t{face} * size_;
  for (std::ptrdiff_t v = 0; v < iterate_.n_vectors(); ++v)
    target[v] = face < matrix_.nodes().n_owned ? load(source + v * lanes) : 0;
  if (residual.guess != nullptr) {
    const BlockRow<Number> image = residual.image->row<Number>(face);
    image.subtract_product(residual.guess->data(), image.width, target);
  }
}

template <typename Number>
[[gnu::always_inline]] inline void Smoother::relax(int face, const double* residual) {
  inverse_diagonal_.row<Number>(face).multiply(
      residual, 0, [result = iterate_.block(face)](auto v, const Simd& product) { result[v] = product; });
}

template <typename Function>
void Smoother::sum_on_shared_faces(const Function& write_part) {
  const int n_private = matrix_.mesh().n_private_faces();
  for (int face = n_private; face < matrix_.n_rows(); ++face)
    write_part(face, shared_parts_.block(face - n_private));
  std::copy(shared_parts_.block(0), shared_parts_.block(matrix_.n_rows() - n_private),
            iterate_.block(n_private));
  matrix_.mesh().sum_shared(iterate_[0], iterate_.stride(), size_);
}

template <typename Number>
void Smoother::relax_shared_faces() {
  for (int face = matrix_.mesh().n_private_faces(); face < matrix_.n_rows(); ++face) {
    std::copy_n(iterate_[face], size_, residual_[0]);
    relax<Number>(face, residual_[0]);
  }
  // A second step of Jacobi's method, which without damping overshoots where several ranks meet.
  constexpr double damping = 0.6;
  sum_on_shared_faces([&](int face, Simd* part) {
    const Simd* first = iterate_.block(face);
    const double share = face < matrix_.nodes().n_owned ? 1 : 0;
    upper_.row<Number>(face).multiply(iterate_[0], iterate_.stride(), [&](auto v, const Simd& product) {
      part[v] = share * first[v] - damping * product;
    });
  });
}

template <typename Number>
[[gnu::flatten]] void Smoother::sweep_forward(const Residual& residual) {
  const auto eliminate_lower = [&](int face, Simd* target) {
    own_part<Number>(residual, face, target);
    lower<Number>(face).subtract_product(iterate_[0], iterate_.stride(), target);
  };
  for (int face = 0, end = matrix_.mesh().n_private_faces(); face < end; ++face) {
    eliminate_lower(face, residual_.block(0));
    relax<Number>(face, residual_[0]);
  }
  sum_on_shared_faces(eliminate_lower);
  relax_shared_faces<Number>();
}

template <typename Number>
[[gnu::flatten]] void Smoother::sweep_backward(NodeVector& correction) {
  const int n_private = matrix_.mesh().n_private_faces();
  for (int face = matrix_.n_rows() - 1; face >= 0; --face) {
    if (face < n_private)
      upper<Number>(face).subtract_product(iterate_[0], iterate_.stride(), iterate_.block(face));
    std::copy_n(iterate_[face], size_, correction.data() + std::ptrdiff_t{face} * size_);
  }
}

template <typename Number>
void Smoother::polish_shared_faces(const Residual& residual, NodeVector& correction) {
  sum_on_shared_faces([&](int face, Simd* part) {
    own_part<Number>(residual, face, part);
    matrix_.with_type([&](auto zero) {
      matrix_.row<decltype(zero)>(face).subtract_product(correction.data(), size_, part);
    });
  });
  relax_shared_faces<Number>();
  for (int face = matrix_.mesh().n_private_faces(); face < matrix_.n_rows(); ++face)
    for (int i = 0; i < size_; ++i)
      correction[std::ptrdiff_t{face} * size_ + i] += iterate_[face][i];
}

std::size_t Smoother::traffic() const {
  // The right-hand side is read and the solution written; the iterate is written, read and written again.
  const std::size_t vector_bytes = sizeof(double) * matrix_.n_rows() * size_;
  return lower_.bytes() + inverse_diagonal_.bytes() + upper_.bytes() + 5 * vector_bytes;
}

}  // namespace atwood
