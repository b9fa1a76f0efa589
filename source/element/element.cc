#include "atwood/element/element.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "atwood/element/children.h"
#include "atwood/element/velocity_basis.h"

namespace atwood {
namespace {

/// Exact for convection at constant density, and for the mass matrix of a hypercube's supplements.
int points_per_axis(Shape shape, int k) {
  return std::max((3 * k + 5) / 2, shape.is_simplex ? 0 : k + 3);
}

}  // namespace

Polynomials::Polynomials(const Quadrature& cell_quadrature, const Quadrature& face_quadrature, int degree)
    : degree(degree), cell(cell_quadrature, degree), face(face_quadrature, degree) {
  const Basis basis(cell_quadrature.shape, degree);
  gradient = Operator(basis.gradient());
  Matrix stacked(cell_quadrature.shape.n_faces() * face.n_modes(), cell.n_modes());
  for (int f = 0; f < cell_quadrature.shape.n_faces(); ++f) {
    const Matrix trace = basis.trace(f);
    traces.emplace_back(trace);
    std::copy(trace.row(0), trace.row(trace.n_rows()), stacked.row(f * face.n_modes()));
  }
  all_traces = Operator(stacked);

  const Shape side = face_quadrature.shape;
  if (side.is_simplex)
    return;
  first_part = Operator(restriction_to_child(side, degree, 0));
  const Matrix corners = Basis(side, degree).values({{1, 1}, {0, 1}, {1, 0}});
  for (int m = 0; m < corners.n_columns(); ++m)
    odd_axes.push_back((corners(1, m) < 0 ? 1 : 0) | (corners(2, m) < 0 ? 2 : 0));
}

Element::Element(Shape shape, int k)
    : shape(shape),
      degree(k),
      cell_quadrature(shape, points_per_axis(shape, k)),
      face_quadrature(shape.face(), points_per_axis(shape, k)) {
  const VelocityBasis basis(shape, k);
  velocity_degree = basis.degree;
  velocity = Operator(basis.fields);
  pressure_recovery = Table(basis.pressure_recovery);
  for (int p = k - 1; p <= velocity_degree; ++p)
    polynomials_.emplace_back(cell_quadrature, face_quadrature, p);
}

const Element& Element::shared(Shape shape, int k) {
  static std::map<std::tuple<int, bool, int>, Element> known;
  return known.try_emplace({shape.dimension, shape.is_simplex, k}, shape, k).first->second;
}

Quadrature Element::data_quadrature(Shape on) const {
  return {on, std::max(degree + 4, points_per_axis(shape, degree) + 1)};
}

}  // namespace atwood
