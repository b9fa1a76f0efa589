#include "atwood/mesh/wall_shapes.h"

#include <map>

namespace atwood {
namespace {

/// Between unit normals. Less is a mesher's round-off, and more than that of an octagon is a corner.
constexpr double least_turn = 1e-4;
constexpr double largest_turn = 0.8;
constexpr int fewest_turns = 4;

}  // namespace

std::vector<WallShape> wall_shapes(const Mesh& mesh, const std::vector<bool>& is_wanted) {
  const Shape side = mesh.shape().face();
  std::vector<double> n_curved(is_wanted.size()), n_turns(is_wanted.size());
  std::map<int, Point> normals;
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < mesh.shape().n_faces(); ++f) {
      const Mesh::Face& face = mesh.faces()[cell.faces[f]];
      if (face.boundary == Mesh::interior || !is_wanted[face.boundary])
        continue;
      const Point normal = cell.on_side(f, AffineMap::identity(side).center()).normal;
      bool is_curved = false;
      for (int v = 0; v < side.n_vertices(); ++v)
        is_curved |= norm(cell.on_side(f, AffineMap::identity(side).vertex(v)).normal - normal) > least_turn;
      n_curved[face.boundary] += is_curved ? 1 : 0;
      for (int v = 0; !is_curved && v < side.n_vertices(); ++v) {
        const double turn = norm(normals.try_emplace(face.vertices[v], normal).first->second - normal);
        n_turns[face.boundary] += least_turn < turn && turn < largest_turn ? 1 : 0;
      }
    }
  mesh.communicator().sum(n_curved.data(), n_curved.size());
  mesh.communicator().sum(n_turns.data(), n_turns.size());
  std::vector<WallShape> shapes;
  for (std::size_t b = 0; b < is_wanted.size(); ++b)
    shapes.push_back({n_curved[b] > 0, n_turns[b] >= fewest_turns});
  return shapes;
}

}  // namespace atwood
