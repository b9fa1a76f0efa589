#pragma once

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

#include <memory>

#include "atwood/linear/block_matrix.h"

namespace atwood {

/// A BlockMatrix summed over the ranks and equilibrated, with two vectors, as Amesos and ML want them.
class EpetraSystem {
 public:
  explicit EpetraSystem(const BlockMatrix& source);

  /// Takes up the source's current entries. The Epetra matrix stays the same object.
  void update();
  void set_right_hand_side(const NodeVector& values);
  void get_solution(NodeVector& values) const;

  Epetra_CrsMatrix& matrix() { return *matrix_; }
  Epetra_Vector& right_hand_side() { return right_hand_side_; }
  Epetra_Vector& solution() { return solution_; }
  /// The true solution is this times solution().
  const NodeVector& scaling() const { return scaling_; }

 private:
  /// Calls `use(row, count, values, columns)` for the rows of the source, with global indices.
  template <typename Function>
  void for_each_row(const Function& use) const;

  const BlockMatrix& source_;
  Epetra_MpiComm communicator_;
  Epetra_Map map_;
  Epetra_Vector right_hand_side_;
  Epetra_Vector solution_;
  std::unique_ptr<Epetra_CrsMatrix> matrix_;
  NodeVector scaling_;
};

}  // namespace atwood
