// The members of BlockMatrix that need Tpetra, whose headers are slow to compile.

#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_BlockCrsMatrix_decl.hpp>
#include <algorithm>

#include "atwood/linear/block_matrix.h"

namespace atwood {
namespace {

using TpetraMatrix = Tpetra::BlockCrsMatrix<double>;
using Graph = TpetraMatrix::crs_graph_type;

/// Two nodes are coupled if a cell has both. A few spare rows let SIMD loads run past the last block.
Graph node_graph(const Nodes& nodes) {
  const int n_cells = static_cast<int>(nodes.mesh.cells().size());
  std::vector<std::size_t> row_lengths(nodes.size + lanes, 1);
  for (int c = 0; c < n_cells; ++c)
    for (int i = 0; i < nodes.per_cell; ++i)
      row_lengths[nodes.of_cell(c)[i]] += nodes.per_cell - 1;
  const auto map =
      Teuchos::rcp(new Graph::map_type(nodes.size + lanes, 0, Teuchos::rcp(new Teuchos::SerialComm<int>)));
  Graph graph(map, map, Teuchos::ArrayView<const std::size_t>(row_lengths));
  for (int c = 0; c < n_cells; ++c)
    for (int i = 0; i < nodes.per_cell; ++i)
      graph.insertLocalIndices(nodes.of_cell(c)[i], nodes.per_cell, nodes.of_cell(c));
  for (int spare = nodes.size; spare < nodes.size + lanes; ++spare)
    graph.insertLocalIndices(spare, 1, &spare);
  graph.fillComplete();
  return graph;
}

}  // namespace

struct BlockMatrix::Storage {
  Storage(const Nodes& nodes, int block_size) : graph(node_graph(nodes)), matrix(graph, block_size) {}

  Graph graph;
  TpetraMatrix matrix;
};

BlockMatrix::BlockMatrix(std::shared_ptr<const Nodes> nodes, int block_size)
    : nodes_(std::move(nodes)),
      block_size_(block_size),
      entries_per_block_(static_cast<std::ptrdiff_t>(block_size) * block_size),
      storage_(std::make_unique<Storage>(*nodes_, block_size)) {
  const auto graph = storage_->graph.getLocalGraph();
  row_starts_ = graph.row_map.data();
  columns_ = graph.entries.data();
  values_ = storage_->matrix.getValuesHostNonConst().data();
}

BlockMatrix::~BlockMatrix() = default;

}  // namespace atwood
