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
    for (const Mesh::Cell& cell : mesh.cells()) {
      for (int f = 0; f < cell.n_faces(); ++f)
        cell_nodes_.push_back(cell.face(f));
      cell_starts_.push_back(cell_nodes_.size());
    }
  }

  std::int64_t label(int node) const override { return mesh.faces()[node].dof; }
  void sum_shared(double* values, int stride, int count) const override {
    mesh.sum_shared(values, stride, count);
  }
};

/// For each other rank, the mesh's vertices that it shares with this one, in rising order.
ListsByRank shared_vertices(const Mesh& mesh) {
  std::set<int> on_shared_faces;
  for (auto face = mesh.faces().begin() + mesh.n_private_faces(); face != mesh.faces().end(); ++face)
    on_shared_faces.insert(face->vertices.begin(), face->vertices.begin() + mesh.shape().face().n_vertices());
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

    for (const Mesh::Cell& cell : mesh.cells())
      list_vertices(cell);
    std::unordered_map<int, int> nodes;
    for (const int vertex : cell_nodes_)
      if (foreign.count(vertex) == 0)
        nodes.try_emplace(vertex, nodes.size());
    n_owned = static_cast<int>(nodes.size());
    for (const int vertex : foreign)
      nodes.try_emplace(vertex, nodes.size());
    size = static_cast<int>(nodes.size());

    for (int& vertex : cell_nodes_)
      vertex = nodes.at(vertex);
    of_faces.resize(mesh.faces().size());
    for (std::size_t face = 0; face < of_faces.size(); ++face)
      for (int v = 0; v < mesh.shape().face().n_vertices(); ++v)
        of_faces[face][v] = nodes.at(mesh.faces()[face].vertices[v]);
    for (const auto& [rank, vertices] : shared)
      for (const int vertex : vertices)
        exchange_.add(nodes.at(vertex), rank);
    number_globally();
  }

  void sum_shared(double* values, int stride, int count) const override {
    exchange_.sum(mesh.communicator(), values, stride, count);
  }

 private:
  /// By the mesh's numbers.
  void list_vertices(const Mesh::Cell& cell) {
    const auto first = static_cast<std::ptrdiff_t>(cell_nodes_.size());
    cell_nodes_.insert(cell_nodes_.end(), cell.vertices.begin(), cell.vertices.begin() + per_cell);
    for (int f = 0; cell.split_sides != 0 && f < cell.n_faces(); ++f)
      for (int v = 0; v < mesh.shape().face().n_vertices(); ++v)
        if (const int vertex = mesh.faces()[cell.face(f)].vertices[v];
            std::find(cell_nodes_.begin() + first, cell_nodes_.end(), vertex) == cell_nodes_.end())
          cell_nodes_.push_back(vertex);
    cell_starts_.push_back(cell_nodes_.size());
  }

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
