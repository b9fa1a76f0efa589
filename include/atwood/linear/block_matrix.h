#pragma once

#include <memory>

#include "atwood/base/large_vector.h"
#include "atwood/linear/block_row.h"
#include "atwood/linear/nodes.h"
#include "atwood/linear/precision.h"

namespace atwood {

/// A block of numbers for each node of this rank. Ranks that share a node hold the same values for it.
using NodeVector = LargeVector<double>;

/// A matrix with a dense block for each pair of nodes of a cell, in a Tpetra::BlockCrsMatrix.
///
/// Each rank keeps the sum over its own cells, and the matrix is the sum over the ranks. So assembly needs no
/// communication, and a product needs one exchange over the shared nodes.
///
/// A lean matrix has only Tpetra's graph, and entries of single precision, which the Smoother overwrites with
/// its factors. Together they take a third of the memory. It suits no direct solver.
class BlockMatrix {
 public:
  BlockMatrix(std::shared_ptr<const Nodes> nodes, int block_size, bool is_lean = false);
  ~BlockMatrix();

  const Nodes& nodes() const { return *nodes_; }
  const std::shared_ptr<const Nodes>& shared_nodes() const { return nodes_; }
  const Mesh& mesh() const { return nodes_->mesh; }
  int block_size() const { return block_size_; }
  bool is_lean() const { return is_lean_; }
  /// In which its preconditioners keep their factors.
  Precision precision() const { return precision_; }
  void set_precision(Precision precision) { precision_ = precision; }
  int n_rows() const { return nodes_->size; }
  NodeVector make_vector() const { return NodeVector(static_cast<std::size_t>(n_rows()) * block_size_); }

  /// The blocks are numbered row by row, and within a row by rising column.
  int row_begin(int row) const { return static_cast<int>(row_starts_[row]); }
  int row_end(int row) const { return row_begin(row + 1); }
  int column(int block) const { return columns_[block]; }
  int find(int row, int column) const;

  /// Calls `use` with a zero of the entries' type, which the templates below must be given.
  template <typename Use>
  void with_type(const Use& use) const {
    is_lean_ ? use(0.F) : use(0.);
  }
  /// The entries of a block, by columns.
  template <typename Number = double>
  const Number* entries(int block) const {
    return static_cast<const Number*>(values_) + block * entries_per_block_;
  }
  template <typename Number = double>
  Number* entries(int block) {
    return static_cast<Number*>(values_) + block * entries_per_block_;
  }
  template <typename Number = double>
  BlockRow<Number> blocks(int first, int end) const {
    return {entries<Number>(first), columns_ + first, end - first, block_size_, block_size_};
  }
  template <typename Number = double>
  BlockRow<Number> row(int index) const {
    return blocks<Number>(row_begin(index), row_end(index));
  }
  /// Of either type.
  double entry(int block, int i, int j) const;
  void add(int block, int i, int j, double value);

  void set_zero();
  /// Sets this matrix to a square part of each block of another, from row and column `first`.
  void copy_part(const BlockMatrix& other, int first);
  /// 1 / sqrt|diagonal|: weights that free the rows of their units. Collective.
  NodeVector equilibration() const;
  /// Collective.
  void multiply(const NodeVector& x, NodeVector& product) const;

  /// See trilinos_matrix.h.
  struct Storage;
  const Storage& storage() const { return *storage_; }

 private:
  std::shared_ptr<const Nodes> nodes_;
  int block_size_;
  bool is_lean_;
  Precision precision_ = precision_for(nodes_->mesh.aspect_ratio());
  std::ptrdiff_t entries_per_block_;
  std::unique_ptr<Storage> storage_;
  const std::size_t* row_starts_ = nullptr;
  const int* columns_ = nullptr;
  LargeVector<float> lean_values_;
  void* values_ = nullptr;
};

}  // namespace atwood
