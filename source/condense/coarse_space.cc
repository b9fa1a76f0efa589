#include "atwood/condense/coarse_space.h"

#include "atwood/base/affine_map.h"

namespace atwood {
namespace {

/// The modes, to degree 1, of the function that is one at a vertex of a face and zero at the others.
std::vector<double> hat_modes(Shape face, int vertex) {
  const Quadrature quadrature(face, 2);
  const Matrix basis = Basis(face, 1).values(quadrature.points);
  const Point corner = AffineMap::identity(face).vertex(vertex);
  std::vector<double> modes(basis.n_columns());
  for (int q = 0; q < quadrature.size(); ++q) {
    const Point& xi = quadrature.points[q];
    double hat = 1;
    if (face.is_simplex)
      hat = vertex == 0 ? 1 - xi[0] - xi[1] : dot(corner, xi);
    for (int a = 0; !face.is_simplex && a < face.dimension; ++a)
      hat *= corner[a] > 0 ? xi[a] : 1 - xi[a];
    for (int m = 0; m < basis.n_columns(); ++m)
      modes[m] += quadrature.weights[q] * hat * basis(q, m);
  }
  return modes;
}

}  // namespace

FaceSolver::Method vertex_multigrid(const Element& element, FaceSolver::Method::Kind kind,
                                    bool with_velocity) {
  const Layout layout(element);
  FaceSolver::Method method{kind};
  for (int vertex = 0; vertex < element.shape.face().n_vertices(); ++vertex) {
    const std::vector<double> modes = hat_modes(element.shape.face(), vertex);
    for (std::size_t m = 0; m < modes.size(); ++m) {
      method.vertex_weights.push_back({layout.face_pressure[m], vertex, 0, modes[m]});
      for (int a = 0; with_velocity && m < layout.face_velocity.size() && a < layout.dimension; ++a)
        method.vertex_weights.push_back({layout.face_velocity[m] + a, vertex, 1 + a, modes[m]});
    }
  }
  return method;
}

void add_vertex_field(const Element& element, int first_mode, FaceSolver::Method& method) {
  int field = 0;
  for (const VertexLevel::Weight& weight : method.vertex_weights)
    field = std::max(field, weight.field + 1);
  for (int vertex = 0; vertex < element.shape.face().n_vertices(); ++vertex) {
    const std::vector<double> modes = hat_modes(element.shape.face(), vertex);
    for (int m = 0; m < (element.degree == 0 ? 1 : static_cast<int>(modes.size())); ++m)
      method.vertex_weights.push_back({first_mode + m, vertex, field, modes[m]});
  }
}

}  // namespace atwood
