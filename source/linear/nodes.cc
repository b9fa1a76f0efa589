#include "atwood/linear/nodes.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>

#include "atwood/base/sparse_exchange.h"

namespace atwood {
namespace {

class Faces : public Nodes {
 public:
  explicit Faces(const Mesh& on) : Nodes(on) {
    per_cell = mesh.shape().n_faces();
    size = static_cast<int>(mesh.faces().size());
    n_owned = mesh.n_owned_faces();
    n_global = mesh.n_global_faces();
    first_global = n_owned > 0 ? mesh.faces()[0].global_index : 0;
    for (int face = n_owned; face < size; ++face)
      foreign_globals.push_back(mesh.faces()[face].global_index);
  }

  const int* of_cell(int cell) const override { return mesh.cells()[cell].faces.data(); }
  std::int64_t label(int node) const override { return mesh.faces()[node].dof; }
  void sum_shared(double* values, int stride, int count) const override {
    mesh.sum_shared(values, stride, count);
  }
};

/// For each other rank, the mesh's vertices that it shares with this one, in rising order.
ListsByRank shared_vertices(const Mesh& mesh) {
  std::set<int> on_shared_faces;
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < mesh.shape().n_faces(); ++f)
      for (int v = 0; cell.faces[f] >= mesh.n_private_faces() && v < mesh.shape().face().n_vertices(); ++v)
        on_shared_faces.insert(cell.vertices[mesh.shape().face_vertex(f, v)]);
  return find_shared_items({on_shared_faces.begin(), on_shared_faces.end()}, mesh.communicator());
}

/// The lowest rank that has a vertex owns it.
class Vertices : public Nodes {
 public:
  explicit Vertices(const Mesh& on) : Nodes(on) {
    per_cell = mesh.shape().n_vertices();
    const auto shared = shared_vertices(mesh);
    std::set<int> foreign;
    for (const auto& [rank, vertices] : shared)
      if (rank < mesh.communicator().rank())
        foreign.insert(vertices.begin(), vertices.end());

    std::unordered_map<int, int> nodes;
    for (const Mesh::Cell& cell : mesh.cells())
      for (int v = 0; v < per_cell; ++v)
        if (foreign.count(cell.vertices[v]) == 0)
          nodes.try_emplace(cell.vertices[v], nodes.size());
    n_owned = static_cast<int>(nodes.size());
    for (const int vertex : foreign)
      nodes.try_emplace(vertex, nodes.size());
    size = static_cast<int>(nodes.size());

    for (const Mesh::Cell& cell : mesh.cells())
      for (int v = 0; v < per_cell; ++v)
        cell_nodes_.push_back(nodes.at(cell.vertices[v]));
    for (const auto& [rank, vertices] : shared)
      for (const int vertex : vertices)
        exchange_.add(nodes.at(vertex), rank);
    number_globally();
  }

  const int* of_cell(int cell) const override {
    return &cell_nodes_[static_cast<std::size_t>(cell) * per_cell];
  }
  void sum_shared(double* values, int stride, int count) const override {
    exchange_.sum(mesh.communicator(), values, stride, count);
  }

 private:
  void number_globally() {
    const std::int64_t count = n_owned;
    MPI_Scan(&count, &first_global, 1, MPI_INT64_T, MPI_SUM, mesh.communicator().handle());
    first_global -= count;
    n_global = static_cast<std::int64_t>(mesh.communicator().sum(n_owned));
    std::vector<double> indices(size);
    std::iota(indices.begin(), indices.begin() + n_owned, first_global);
    sum_shared(indices.data(), 1, 1);
    foreign_globals.assign(indices.begin() + n_owned, indices.end());
  }

  std::vector<int> cell_nodes_;
  Exchange exchange_;
};

}  // namespace

std::shared_ptr<const Nodes> Nodes::faces(const Mesh& mesh) {
  return std::make_shared<Faces>(mesh);
}

std::shared_ptr<const Nodes> Nodes::vertices(const Mesh& mesh) {
  return std::make_shared<Vertices>(mesh);
}

}  // namespace atwood
