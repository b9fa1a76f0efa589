#include "atwood/linear/epetra_system.h"

#include <Epetra_FECrsMatrix.h>

#include <limits>

#include "atwood/base/error.h"

namespace atwood {
namespace {

int n_unknowns(const BlockMatrix& matrix) {
  const std::int64_t count = matrix.nodes().n_global * matrix.block_size();
  if (count > std::numeric_limits<int>::max())
    throw SolveError("A linear system has more unknowns than 32-bit indices can number. Use fewer cells.");
  return static_cast<int>(count);
}

}  // namespace

template <typename Function>
void EpetraSystem::for_each_row(const Function& use) const {
  const int size = source_.block_size();
  const auto global = [&](int node, int i) {
    return static_cast<int>(source_.nodes().global_index(node)) * size + i;
  };
  std::vector<int> columns;
  std::vector<double> values;
  for (int row = 0; row < source_.n_rows(); ++row)
    for (int i = 0; i < size; ++i) {
      columns.clear();
      values.clear();
      for (int block = source_.row_begin(row); block < source_.row_end(row); ++block)
        for (int j = 0, column = source_.column(block); j < size; ++j) {
          columns.push_back(global(column, j));
          values.push_back(scaling_[row * size + i] * source_.entries(block)[j * size + i] *
                           scaling_[column * size + j]);
        }
      use(global(row, i), static_cast<int>(columns.size()), values.data(), columns.data());
    }
}

EpetraSystem::EpetraSystem(const BlockMatrix& source)
    : source_(source),
      communicator_(source.mesh().communicator().handle()),
      map_(n_unknowns(source), source.nodes().n_owned * source.block_size(), 0, communicator_),
      right_hand_side_(map_),
      solution_(map_),
      scaling_(source.make_vector()) {
  const int row_length =
      source.n_rows() == 0 ? 0
                           : (source.row_begin(source.n_rows()) / source.n_rows() + 1) * source.block_size();
  auto matrix = std::make_unique<Epetra_FECrsMatrix>(Epetra_DataAccess::Copy, map_, row_length);
  for_each_row([&](int row, int count, const double* values, const int* columns) {
    matrix->InsertGlobalValues(row, count, values, columns);
  });
  matrix->GlobalAssemble();
  matrix_ = std::move(matrix);
}

void EpetraSystem::update() {
  scaling_ = source_.equilibration();
  auto& matrix = dynamic_cast<Epetra_FECrsMatrix&>(*matrix_);
  matrix.PutScalar(0);
  for_each_row([&](int row, int count, const double* values, const int* columns) {
    matrix.SumIntoGlobalValues(row, count, values, columns);
  });
  matrix.GlobalAssemble();
}

void EpetraSystem::set_right_hand_side(const NodeVector& values) {
  for (int i = 0, n = right_hand_side_.MyLength(); i < n; ++i)
    right_hand_side_.Values()[i] = scaling_[i] * values[i];
}

void EpetraSystem::get_solution(NodeVector& values) const {
  const int n_owned = solution_.MyLength();
  for (int i = 0; i < n_owned; ++i)
    values[i] = scaling_[i] * solution_.Values()[i];
  std::fill(values.begin() + n_owned, values.end(), 0.);
  source_.nodes().sum_shared(values.data(), source_.block_size(), source_.block_size());
}

}  // namespace atwood
