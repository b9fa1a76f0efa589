#include "atwood/mesh/grid.h"

#include <algorithm>
#include <functional>

namespace atwood {

AffineMap Grid::map(const Corners& corners) const {
  AffineMap map{shape, vertices[corners[0]], {}};
  for (int a = 0; a < shape.dimension; ++a)
    map.axes[a] = vertices[corners[shape.is_simplex ? a + 1 : 1 << a]] - map.origin;
  return map;
}

Grid::Face Grid::face(int cell, int index) const {
  Face face = no_face;
  for (int corner = 0; corner < shape.face().n_vertices(); ++corner)
    face.at(corner) = cells[cell][shape.face_vertex(index, corner)];
  return sorted_face(face);
}

Point Grid::center(const Face& face) const {
  const int count = shape.face().n_vertices();
  Point sum;
  for (int i = 0; i < count; ++i)
    sum = sum + vertices[face[i]];
  return 1. / count * sum;
}

Grid::Face Grid::partners(const Face& face, const Face& image) const {
  const int n_corners = shape.face().n_vertices();
  Face result = no_face;
  for (int corner = 0; corner < n_corners; ++corner) {
    const Point target = vertices[face[corner]] + (center(image) - center(face));
    result.at(corner) = *std::min_element(image.begin(), image.begin() + n_corners, [&](int a, int b) {
      return norm(vertices[a] - target) < norm(vertices[b] - target);
    });
  }
  return result;
}

Point Grid::box_center(int cell) const {
  Bounds bounds;
  std::for_each_n(cells[cell].begin(), shape.n_vertices(), [&](int vertex) { bounds.add(vertices[vertex]); });
  return bounds.center();
}

Bounds Grid::bounds() const {
  Bounds bounds;
  for (const Corners& corners : cells)
    std::for_each_n(corners.begin(), shape.n_vertices(), [&](int vertex) { bounds.add(vertices[vertex]); });
  return bounds;
}

void Grid::remove_empty_boundaries() {
  std::vector<bool> has_faces(boundaries.size());
  for (const BoundaryFace& face : boundary_faces)
    has_faces[face.boundary] = true;

  std::vector<Boundary> kept;
  std::vector<int> new_index;
  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    new_index.push_back(static_cast<int>(kept.size()));
    if (has_faces[b])
      kept.push_back(boundaries[b]);
  }
  boundaries = kept;
  for (BoundaryFace& face : boundary_faces)
    face.boundary = new_index[face.boundary];
}

double determinant(const AffineMap& map) {
  return dot(cross(map.axes[0], map.axes[1]), map.shape.dimension == 3 ? map.axes[2] : Point(0, 0, 1));
}

Grid::Face sorted_face(Grid::Face vertices) {
  std::sort(vertices.begin(), vertices.end(), std::greater<>());
  return vertices;
}

}  // namespace atwood
