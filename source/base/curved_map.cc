#include "atwood/base/curved_map.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include "atwood/base/dense.h"

namespace atwood {
namespace {

constexpr int highest_degree = 12;
using Index = std::array<int, 3>;

std::vector<Index> indices(Shape shape, int degree) {
  const auto last = [&](int axis, int used) {
    return axis < shape.dimension ? degree - (shape.is_simplex ? used : 0) : 0;
  };
  std::vector<Index> result;
  for (int k = 0; k <= last(2, 0); ++k)
    for (int j = 0; j <= last(1, k); ++j)
      for (int i = 0; i <= last(0, j + k); ++i)
        result.push_back({i, j, k});
  return result;
}

/// The polynomials on [0, 1] and their derivatives, along each axis.
struct Chebyshev {
  Chebyshev(const Point& xi, int degree) {
    assert(1 <= degree && degree <= highest_degree);
    for (int a = 0; a < 3; ++a) {
      const double t = 2 * xi[a] - 1;
      values[a][0] = 1;
      values[a][1] = t;
      slopes[a][0] = 0;
      slopes[a][1] = 2;
      for (int n = 2; n <= degree; ++n) {
        values[a][n] = 2 * t * values[a][n - 1] - values[a][n - 2];
        slopes[a][n] = 4 * values[a][n - 1] + 2 * t * slopes[a][n - 1] - slopes[a][n - 2];
      }
    }
  }
  double operator()(const Index& n) const { return values[0][n[0]] * values[1][n[1]] * values[2][n[2]]; }
  Point gradient(const Index& n) const {
    return {slopes[0][n[0]] * values[1][n[1]] * values[2][n[2]],
            values[0][n[0]] * slopes[1][n[1]] * values[2][n[2]],
            values[0][n[0]] * values[1][n[1]] * slopes[2][n[2]]};
  }

  std::array<std::array<double, highest_degree + 1>, 3> values, slopes;
};

/// By Gauss and Jordan, with the pivoting that `invert` lacks.
Matrix inverse_of(Matrix matrix) {
  const int n = matrix.n_rows();
  Matrix result(n, n);
  for (int i = 0; i < n; ++i)
    result(i, i) = 1;
  for (int p = 0; p < n; ++p) {
    int best = p;
    for (int i = p; i < n; ++i)
      best = std::abs(matrix(i, p)) > std::abs(matrix(best, p)) ? i : best;
    const double pivot = matrix(best, p);
    std::vector<double> factors(n);
    for (int i = 0; i < n; ++i)
      factors[i] = matrix(i == best ? p : i, p);
    for (Matrix* each : {&matrix, &result}) {
      for (int j = 0; j < n; ++j) {
        std::swap((*each)(p, j), (*each)(best, j));
        (*each)(p, j) /= pivot;
      }
      for (int i = 0; i < n; ++i)
        for (int j = 0; i != p && j < n; ++j)
          (*each)(i, j) -= factors[i] * (*each)(p, j);
    }
  }
  return result;
}

/// From values at the nodes to coefficients.
const Matrix& interpolation(Shape shape, int degree, CurvedMap::Nodes kind) {
  static std::map<std::tuple<int, bool, int, CurvedMap::Nodes>, Matrix> known;
  const auto [entry, is_new] = known.try_emplace({shape.dimension, shape.is_simplex, degree, kind});
  if (is_new) {
    const std::vector<Index> terms = indices(shape, degree);
    const std::vector<Point> nodes = CurvedMap::nodes(shape, degree, kind);
    Matrix values(static_cast<int>(nodes.size()), static_cast<int>(terms.size()));
    for (int q = 0; q < values.n_rows(); ++q) {
      const Chebyshev basis(nodes[q], degree);
      std::transform(terms.begin(), terms.end(), values.row(q), basis);
    }
    entry->second = inverse_of(values);
  }
  return entry->second;
}

}  // namespace

std::vector<Point> CurvedMap::nodes(Shape shape, int degree, Nodes kind) {
  std::vector<Point> result;
  for (const Index& index : indices(shape, degree)) {
    Point& xi = result.emplace_back(1. / degree * Point(index[0], index[1], index[2]));
    for (int a = 0; kind == Nodes::chebyshev && !shape.is_simplex && a < 3; ++a)
      xi[a] = (1 - std::cos(M_PI * xi[a])) / 2;
  }
  return result;
}

CurvedMap::CurvedMap(Shape shape, int degree, const Point* positions, Nodes kind)
    : degree_(degree), offset_(positions[0]), part_(AffineMap::identity(shape)) {
  const Matrix& matrix = interpolation(shape, degree, kind);
  const std::vector<Index> all = indices(shape, degree);
  double largest = 0;
  for (int q = 0; q < matrix.n_columns(); ++q)
    largest = std::max(largest, norm(positions[q]));
  std::vector<Term> terms;
  for (int i = 0; i < matrix.n_rows(); ++i) {
    Point coefficient;
    for (int q = 0; q < matrix.n_columns(); ++q)
      coefficient = coefficient + matrix(i, q) * (positions[q] - offset_);
    // A hypercube's terms are orthogonal, and most maps need few. A simplex's cancel each other.
    if (shape.is_simplex || !(norm(coefficient) < 4 * std::numeric_limits<double>::epsilon() * largest))
      terms.push_back({all[i], coefficient});
  }
  terms_ = std::make_shared<std::vector<Term>>(std::move(terms));
}

Point CurvedMap::operator()(const Point& xi) const {
  const Chebyshev basis(part_(xi), degree_);
  Point sum;
  for (const auto& [degrees, coefficient] : *terms_)
    sum = sum + basis(degrees) * coefficient;
  return offset_ + sum;
}

AffineMap CurvedMap::tangent(const Point& xi) const {
  const Chebyshev basis(part_(xi), degree_);
  AffineMap whole{part_.shape, {}, {}};
  Point position;
  for (const auto& [degrees, coefficient] : *terms_) {
    position = position + basis(degrees) * coefficient;
    const Point gradient = basis.gradient(degrees);
    for (int a = 0; a < 3; ++a)
      whole.axes[a] = whole.axes[a] + gradient[a] * coefficient;
  }
  AffineMap result{part_.shape, {}, {whole(part_.axes[0]), whole(part_.axes[1]), whole(part_.axes[2])}};
  result.origin = offset_ + (position - result(xi));
  return result;
}

CurvedMap CurvedMap::on(const AffineMap& part) const {
  CurvedMap result = *this;
  const AffineMap linear{part_.shape, {}, part_.axes};
  result.part_ = {
      part.shape, part_(part.origin), {linear(part.axes[0]), linear(part.axes[1]), linear(part.axes[2])}};
  return result;
}

AffineMap CurvedMap::straight() const {
  const AffineMap reference = AffineMap::identity(part_.shape);
  if (!part_.shape.is_simplex)
    return tangent(reference.center());
  AffineMap result{part_.shape, (*this)({}), {}};
  for (int a = 0; a < part_.shape.dimension; ++a)
    result.axes[a] = (*this)(reference.axes[a]) - result.origin;
  return result;
}

bool CurvedMap::is_straight(double tolerance) const {
  const AffineMap map = straight();
  const std::vector<Point> points = nodes(part_.shape, std::min(degree_, 5));
  return std::all_of(points.begin(), points.end(),
                     [&](const Point& xi) { return norm(map.to_reference((*this)(xi)) - xi) < tolerance; });
}

Point CurvedMap::to_reference(const Point& x) const {
  const Shape shape = part_.shape;
  Point xi = AffineMap::identity(shape).center();
  double change = 0;
  for (int iteration = 0; iteration < 30; ++iteration) {
    const Point next = tangent(part_.nearest_within(xi)).to_reference(x);
    change = norm(next - std::exchange(xi, next));
    if (change < 1e-12)
      break;
  }
  const bool is_inside = AffineMap::identity(shape).distance_outside(xi) < 1e-3;
  return change < 1e-6 || !is_inside ? xi : Point(1e3, 1e3);
}

}  // namespace atwood
