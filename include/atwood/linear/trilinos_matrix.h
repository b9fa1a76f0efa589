#pragma once

#include <Tpetra_BlockCrsMatrix.hpp>
#include <Tpetra_Vector.hpp>

#include "atwood/linear/block_matrix.h"

namespace atwood {

using TrilinosMatrix = Tpetra::BlockCrsMatrix<double>;
using TrilinosVector = Tpetra::Vector<double>;

/// What the cells are assembled into. As in any finite element code on Tpetra, the rows of the nodes that
/// ranks share are on each of them, until they are exported. Each block is stored by columns.
struct BlockMatrix::Storage {
  Storage(const Nodes& nodes, int block_size, bool is_lean);

  TrilinosMatrix::crs_graph_type graph;
  TrilinosMatrix matrix;  ///< Empty for a lean one.
};

/// The whole matrix as an operator for Belos, Ifpack2 or MueLu: each row summed, on the rank that owns it. It
/// is a copy. Collective.
Teuchos::RCP<TrilinosMatrix> distributed(const BlockMatrix& matrix);

/// In the maps of such an operator.
TrilinosVector to_trilinos(const NodeVector& vector, const TrilinosMatrix& matrix);
/// Collective.
NodeVector from_trilinos(const TrilinosVector& vector, const BlockMatrix& matrix);

}  // namespace atwood
