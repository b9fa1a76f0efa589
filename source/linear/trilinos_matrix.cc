// With the members of BlockMatrix that need Tpetra, whose headers are slow to compile.

#include "atwood/linear/trilinos_matrix.h"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Teuchos_DefaultSerialComm.hpp>

namespace atwood {
namespace {

using Graph = TrilinosMatrix::crs_graph_type;
using Map = Graph::map_type;

/// Tpetra's own functions for this change their names between versions.
int n_local(const Map& map) {
  return static_cast<int>(map.getMyGlobalIndices().size());
}

/// Of the first nodes of each rank.
Teuchos::RCP<const Map> labelled_map(const Nodes& nodes, int n_nodes) {
  std::vector<Map::global_ordinal_type> labels(n_nodes);
  for (int node = 0; node < n_nodes; ++node)
    labels[node] = nodes.label(node);
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), labels.data(),
                              n_nodes, 0,
                              Teuchos::rcp(new Teuchos::MpiComm<int>(nodes.mesh.communicator().handle()))));
}

/// Two nodes are coupled if a cell has both. Rows past the nodes get a diagonal block.
Graph node_graph(const Nodes& nodes, const Teuchos::RCP<const Map>& map,
                 const Teuchos::RCP<const Map>& owned) {
  const int n_cells = static_cast<int>(nodes.mesh.cells().size());
  const int n_rows = n_local(*map);
  std::vector<std::size_t> row_lengths(n_rows, 1);
  for (int c = 0; c < n_cells; ++c)
    for (int i = 0; i < nodes.count_in_cell(c); ++i)
      row_lengths[nodes.of_cell(c)[i]] += nodes.count_in_cell(c) - 1;

  Graph graph(map, map, Teuchos::ArrayView<const std::size_t>(row_lengths));
  for (int c = 0; c < n_cells; ++c)
    for (int i = 0; i < nodes.count_in_cell(c); ++i)
      graph.insertLocalIndices(nodes.of_cell(c)[i], nodes.count_in_cell(c), nodes.of_cell(c));
  for (int spare = nodes.size; spare < n_rows; ++spare)
    graph.insertLocalIndices(spare, 1, &spare);
  graph.fillComplete(owned, owned);
  return graph;
}

/// A few spare rows let SIMD loads run past the last block.
Graph local_graph(const Nodes& nodes) {
  const auto map =
      Teuchos::rcp(new const Map(nodes.size + lanes, 0, Teuchos::rcp(new Teuchos::SerialComm<int>)));
  return node_graph(nodes, map, map);
}

}  // namespace

BlockMatrix::Storage::Storage(const Nodes& nodes, int block_size, bool is_lean)
    : graph(local_graph(nodes)), matrix(is_lean ? TrilinosMatrix() : TrilinosMatrix(graph, block_size)) {}

BlockMatrix::BlockMatrix(std::shared_ptr<const Nodes> nodes, int block_size, bool is_lean)
    : nodes_(std::move(nodes)),
      block_size_(block_size),
      is_lean_(is_lean),
      entries_per_block_(static_cast<std::ptrdiff_t>(block_size) * block_size),
      storage_(std::make_unique<Storage>(*nodes_, block_size, is_lean)) {
  const auto graph = storage_->graph.getLocalGraphHost();
  row_starts_ = graph.row_map.data();
  columns_ = graph.entries.data();
  if (is_lean) {
    lean_values_.resize(row_begin(n_rows()) * entries_per_block_);
    values_ = lean_values_.data();
  } else {
    values_ = storage_->matrix.getValuesHostNonConst().data();
  }
}

BlockMatrix::~BlockMatrix() = default;

Teuchos::RCP<TrilinosMatrix> distributed(const BlockMatrix& matrix) {
  const Nodes& nodes = matrix.nodes();
  const auto owned = labelled_map(nodes, nodes.n_owned);
  const Graph own_graph = node_graph(nodes, labelled_map(nodes, nodes.size), owned);
  TrilinosMatrix parts(own_graph, matrix.block_size());
  const auto values = parts.getValuesHostNonConst();
  const std::size_t size = matrix.block_size();
  for (int block = 0; block < matrix.row_begin(nodes.size); ++block)
    for (std::size_t i = 0; i < size; ++i)
      for (std::size_t j = 0; j < size; ++j)
        values[(block * size + i) * size + j] = matrix.entries(block)[j * size + i];

  const Tpetra::Export<> to_owners(own_graph.getRowMap(), owned);
  int longest_row = 0;
  for (int row = 0; row < nodes.size; ++row)
    longest_row = std::max(longest_row, matrix.row_end(row) - matrix.row_begin(row));
  Graph graph(owned, static_cast<std::size_t>(2 * nodes.mesh.communicator().max(longest_row)));
  graph.doExport(own_graph, to_owners, Tpetra::INSERT);
  graph.fillComplete();
  auto whole = Teuchos::rcp(new TrilinosMatrix(graph, matrix.block_size()));
  whole->doExport(parts, to_owners, Tpetra::ADD);
  return whole;
}

TrilinosVector to_trilinos(const NodeVector& vector, const TrilinosMatrix& matrix) {
  return {matrix.getDomainMap(),
          Teuchos::ArrayView<const double>(vector.data(), n_local(*matrix.getDomainMap()))};
}

NodeVector from_trilinos(const TrilinosVector& vector, const BlockMatrix& matrix) {
  NodeVector result = matrix.make_vector();
  const auto owned = vector.getData();
  std::copy(owned.begin(), owned.end(), result.begin());
  matrix.nodes().sum_shared(result.data(), matrix.block_size(), matrix.block_size());
  return result;
}

}  // namespace atwood
