// With the members of BlockMatrix that need Tpetra, whose headers are slow to compile.

#include "atwood/linear/trilinos_matrix.h"

#include <Teuchos_DefaultMpiComm.hpp>

namespace atwood {
namespace {

using Graph = TrilinosMatrix::crs_graph_type;
using Map = Graph::map_type;

/// Of the first nodes, and of spare ones with labels of their own.
Teuchos::RCP<const Map> node_map(const Nodes& nodes, int n_nodes, int n_spare) {
  constexpr std::int64_t first_spare = std::int64_t{1} << 32;
  const Communicator& communicator = nodes.mesh.communicator();
  std::vector<Map::global_ordinal_type> labels;
  for (int node = 0; node < n_nodes + n_spare; ++node)
    labels.push_back(node < n_nodes
                         ? nodes.label(node)
                         : first_spare + std::int64_t{n_spare} * communicator.rank() + node - n_nodes);
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), labels.data(),
                              static_cast<int>(labels.size()), 0,
                              Teuchos::rcp(new Teuchos::MpiComm<int>(communicator.handle()))));
}

/// Two nodes are coupled if a cell has both. A few spare rows let SIMD loads run past the last block.
Graph node_graph(const Nodes& nodes) {
  const int n_cells = static_cast<int>(nodes.mesh.cells().size());
  std::vector<std::size_t> row_lengths(nodes.size + lanes, 1);
  for (int c = 0; c < n_cells; ++c)
    for (int i = 0; i < nodes.per_cell; ++i)
      row_lengths[nodes.of_cell(c)[i]] += nodes.per_cell - 1;

  const auto map = node_map(nodes, nodes.size, lanes);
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

BlockMatrix::Storage::Storage(const Nodes& nodes, int block_size)
    : graph(node_graph(nodes)), matrix(graph, block_size) {}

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

Teuchos::RCP<TrilinosMatrix> distributed(const BlockMatrix& matrix) {
  // The spare rows have no owner, and so are left behind.
  const Nodes& nodes = matrix.nodes();
  const BlockMatrix::Storage& parts = matrix.storage();
  const auto owned = node_map(nodes, nodes.n_owned, 0);
  const Tpetra::Export<> to_owners(parts.graph.getRowMap(), owned);
  Graph graph(
      owned,
      static_cast<std::size_t>(nodes.mesh.communicator().max(parts.graph.getNodeMaxNumRowEntries())) * 2);
  graph.doExport(parts.graph, to_owners, Tpetra::INSERT);
  graph.fillComplete();

  auto whole = Teuchos::rcp(new TrilinosMatrix(graph, matrix.block_size()));
  whole->doExport(parts.matrix, to_owners, Tpetra::ADD);
  const auto values = whole->getValuesHostNonConst();
  const std::size_t size = matrix.block_size();
  for (std::size_t first = 0; first < values.extent(0); first += size * size)
    for (std::size_t i = 0; i < size; ++i)
      for (std::size_t j = 0; j < i; ++j)
        std::swap(values[first + i * size + j], values[first + j * size + i]);
  return whole;
}

TrilinosVector to_trilinos(const NodeVector& vector, const TrilinosMatrix& matrix) {
  return {matrix.getDomainMap(),
          Teuchos::ArrayView<const double>(
              vector.data(), static_cast<std::ptrdiff_t>(matrix.getDomainMap()->getNodeNumElements()))};
}

NodeVector from_trilinos(const TrilinosVector& vector, const BlockMatrix& matrix) {
  NodeVector result = matrix.make_vector();
  const auto owned = vector.getData();
  std::copy(owned.begin(), owned.end(), result.begin());
  matrix.nodes().sum_shared(result.data(), matrix.block_size(), matrix.block_size());
  return result;
}

}  // namespace atwood
