#include "atwood/mesh/wall_shapes.h"

#include <map>

namespace atwood {
namespace {

/// Between unit normals. Less is a mesher's round-off, and more than that of an octagon is a corner.
constexpr double least_turn = 1e-4;
constexpr double largest_turn = 0.8;
/// Curved faces that meet at a larger angle are meant to.
constexpr double largest_normal_error = 0.02;
constexpr double least_normal_error = 1e-6;
constexpr int fewest_kinks = 4;

/// Of a face, at one of its vertices and at its centre.
struct Normals {
  Point at_vertex, at_center;
};

/// Over the faces of one boundary, and the pairs of them that share a vertex.
struct Survey {
  void take_in(const Normals& one, const Normals& other) {
    const double kink = norm(one.at_vertex - other.at_vertex);
    if (kink > largest_turn)
      return;
    n_kinks += kink > least_turn ? 1 : 0;
    kinks += kink;
    turns += norm(one.at_center - other.at_center);
    largest_slight_kink = std::max(largest_slight_kink, kink < 2 * largest_normal_error ? kink : 0);
  }

  std::map<int, Normals> by_vertex;
  bool is_curved = false;
  double n_kinks = 0, kinks = 0, turns = 0;
  double largest_slight_kink = 0;
};

}  // namespace

std::vector<WallShape> wall_shapes(const Mesh& mesh) {
  const AffineMap side = AffineMap::identity(mesh.shape().face());
  std::vector<Survey> surveys(mesh.boundary_names().size());
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < mesh.shape().n_faces(); ++f) {
      const Mesh::Face& face = mesh.faces()[cell.faces[f]];
      if (face.boundary == Mesh::interior)
        continue;
      Survey& survey = surveys[face.boundary];
      const Point at_center = cell.on_side(f, side.center()).normal;
      for (int v = 0; v < side.shape.n_vertices(); ++v) {
        const Normals normals{cell.on_side(f, side.vertex(v)).normal, at_center};
        survey.is_curved |= norm(normals.at_vertex - at_center) > least_turn;
        survey.take_in(survey.by_vertex.try_emplace(face.vertices[v], normals).first->second, normals);
      }
    }

  const Communicator& all = mesh.communicator();
  std::vector<WallShape> shapes;
  for (const Survey& survey : surveys) {
    WallShape& shape = shapes.emplace_back();
    shape.is_curved = all.any(survey.is_curved);
    shape.is_polygon =
        all.sum(survey.n_kinks) >= fewest_kinks && all.sum(survey.kinks - survey.turns / 2) > 0;
    if (shape.is_curved)
      shape.normal_error =
          std::clamp(2 * all.max(survey.largest_slight_kink), least_normal_error, largest_normal_error);
  }
  return shapes;
}

}  // namespace atwood
