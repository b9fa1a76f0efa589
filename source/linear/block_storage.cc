// The members of BlockMatrix that need Tpetra, whose headers are slow to compile.

#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_BlockCrsMatrix_decl.hpp>
#include <algorithm>

#include "atwood/linear/block_matrix.h"

namespace atwood {
namespace {

using TpetraMatrix = Tpetra::BlockCrsMatrix<double>;
using Graph = TpetraMatrix::crs_graph_type;

/// Two faces are coupled if a cell has both.
Graph face_graph(const Mesh& mesh) {
  const std::size_t n_faces = mesh.faces().size();
  const int faces_per_cell = mesh.shape().n_faces();
  const auto map = Teuchos::rcp(new Graph::map_type(n_faces, 0, Teuchos::rcp(new Teuchos::SerialComm<int>)));
  Graph graph(map, map, 2 * faces_per_cell - 1);
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < faces_per_cell; ++f)
      graph.insertLocalIndices(cell.faces[f], faces_per_cell, cell.faces.data());
  graph.fillComplete();
  return graph;
}

}  // namespace

struct BlockMatrix::Storage {
  Storage(const Mesh& mesh, int block_size) : graph(face_graph(mesh)), matrix(graph, block_size) {}

  Graph graph;
  TpetraMatrix matrix;
};

BlockMatrix::BlockMatrix(const Mesh& mesh, int block_size)
    : mesh_(mesh),
      block_size_(block_size),
      entries_per_block_(static_cast<std::ptrdiff_t>(block_size) * block_size),
      storage_(std::make_unique<Storage>(mesh, block_size)) {
  const auto graph = storage_->graph.getLocalGraph();
  row_starts_ = graph.row_map.data();
  columns_ = graph.entries.data();
  values_ = storage_->matrix.getValuesHostNonConst().data();
}

BlockMatrix::~BlockMatrix() = default;

}  // namespace atwood
