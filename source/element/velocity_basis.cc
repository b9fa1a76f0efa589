#include "atwood/element/velocity_basis.h"

#include <algorithm>
#include <numeric>

#include "atwood/element/basis.h"
#include "atwood/element/element.h"

namespace atwood {
namespace {

using Field = std::vector<double>;

struct Monomial {
  double coefficient;
  std::array<int, 3> powers;

  /// About the centre of the hypercube, so that each field is even or odd in each axis, and sparse.
  double derivative(int axis, const Point& xi) const {
    double value = coefficient * powers[axis];
    for (int a = 0; a < 3; ++a)
      value *= std::pow(xi[a] - 0.5, std::max(0, powers[a] - (a == axis ? 1 : 0)));
    return value;
  }
};

using Potential = std::array<Monomial, 3>;

/// The potentials whose curls complete the polynomials of degree k + 1 on a hypercube.
std::vector<Potential> supplement_potentials(int dimension, int k) {
  if (dimension == 2)
    return {{{{}, {}, {1, {k + 2, 1, 0}}}}, {{{}, {}, {1, {1, k + 2, 0}}}}};
  // (yz (w2 - w3), zx (w3 - w1), xy (w1 - w2)), for each monomial w_a of degree k + 1 that is free of x_a.
  std::vector<Potential> potentials;
  for (int a = 0; a < 3; ++a)
    for (int power = 0; power <= k + 1; ++power) {
      const int b = (a + 1) % 3;
      const int c = (a + 2) % 3;
      Monomial term{1, {1, 1, 1}};
      term.powers[b] += power;
      term.powers[c] += k + 1 - power;
      Potential& potential = potentials.emplace_back();
      potential[b] = potential[c] = term;
      potential[b].coefficient = -1;
      --potential[b].powers[b];
      --potential[c].powers[c];
    }
  return potentials;
}

/// Only the modes of degree k + 2 of each curl: the space has the others already.
std::vector<Field> supplements(Shape shape, int k) {
  const int dimension = shape.dimension;
  const Quadrature quadrature(shape, k + 3);
  const Matrix values = Basis(shape, k + 2).values(quadrature.points);
  std::vector<Field> fields;
  for (const Potential& potential : supplement_potentials(dimension, k)) {
    Field& field = fields.emplace_back(values.n_columns() * dimension);
    for (int q = 0; q < quadrature.size(); ++q)
      for (int a = 0; a < dimension; ++a) {
        const int b = (a + 1) % 3;
        const int c = (a + 2) % 3;
        const Point& xi = quadrature.points[q];
        const double curl = potential[c].derivative(b, xi) - potential[b].derivative(c, xi);
        for (int i = n_polynomials(dimension, k + 1); i < values.n_columns(); ++i)
          field[i * dimension + a] += quadrature.weights[q] * values(q, i) * curl;
      }
    // Round-off in the lower modes leaks in here, and is large beside the small leading ones.
    const double size = std::sqrt(std::inner_product(field.begin(), field.end(), field.begin(), 0.));
    for (double& entry : field)
      entry = std::abs(entry) < 1e-8 * size ? 0 : entry / size;
  }
  return fields;
}

double dot(const Field& a, const Field& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.);
}

void remove_component(Field& field, const Field& unit) {
  const double component = dot(field, unit);
  for (std::size_t i = 0; component != 0 && i < field.size(); ++i)
    field[i] -= component * unit[i];
}

/// Gram-Schmidt with pivoting: appends `count` orthonormal fields from the span of the candidates.
void extend(std::vector<Field>& orthonormal, std::vector<Field> candidates, int count) {
  for (Field& candidate : candidates)
    for (const Field& unit : orthonormal)
      remove_component(candidate, unit);
  for (int added = 0; added < count; ++added) {
    std::vector<double> squares(candidates.size());
    std::transform(candidates.begin(), candidates.end(), squares.begin(),
                   [](const Field& a) { return dot(a, a); });
    Field next = candidates[std::max_element(squares.begin(), squares.end()) - squares.begin()];
    for (const Field& unit : orthonormal)
      remove_component(next, unit);
    const double length = std::sqrt(dot(next, next));
    for (double& entry : next)
      entry /= length;
    for (Field& candidate : candidates)
      remove_component(candidate, next);
    orthonormal.push_back(std::move(next));
  }
}

Matrix as_rows(const std::vector<Field>& fields) {
  Matrix matrix(static_cast<int>(fields.size()), static_cast<int>(fields[0].size()));
  for (int i = 0; i < matrix.n_rows(); ++i)
    std::copy(fields[i].begin(), fields[i].end(), matrix.row(i));
  return matrix;
}

}  // namespace

VelocityBasis::VelocityBasis(Shape shape, int k) : degree(Element::velocity_degree_of(shape, k)) {
  const int dimension = shape.dimension;
  const int n_rows = n_polynomials(dimension, degree) * dimension;
  const int n_pressures = n_polynomials(dimension, k);

  std::vector<Field> spanning = shape.is_simplex ? std::vector<Field>() : supplements(shape, k);
  for (int i = 0; i < n_polynomials(dimension, k + 1) * dimension; ++i)
    spanning.emplace_back(n_rows)[i] = 1;
  std::vector<Field> orthonormal;
  extend(orthonormal, spanning, static_cast<int>(spanning.size()));
  const Matrix space = as_rows(orthonormal);

  // The divergence has degree k. Each of its modes is the product with one field of the space.
  const Matrix gradient = Basis(shape, degree).gradient();
  Matrix divergence(n_pressures, n_rows);
  for (int i = 0; i < n_pressures; ++i)
    for (int j = 0; j < n_rows; ++j)
      divergence(i, j) = gradient(i * dimension + j % dimension, j / dimension);
  divergence = divergence * space.transposed() * space;

  std::vector<Field> constraints;
  for (int i = 0; i < n_pressures; ++i)
    constraints.emplace_back(divergence.row(i), divergence.row(i) + n_rows);
  orthonormal.clear();
  extend(orthonormal, constraints, n_pressures);
  extend(orthonormal, spanning, space.n_rows() - n_pressures);
  fields = as_rows({orthonormal.begin() + n_pressures, orthonormal.end()}).transposed();
  fields.drop_round_off();

  Matrix normal_matrix = divergence * divergence.transposed();
  invert(normal_matrix.row(0), n_pressures, n_pressures);
  pressure_recovery = normal_matrix * divergence;
  pressure_recovery.drop_round_off();
}

}  // namespace atwood
