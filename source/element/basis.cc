#include "atwood/element/basis.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "atwood/base/affine_map.h"

namespace atwood {

int n_polynomials(int dimension, int degree) {
  int count = degree < 0 ? 0 : 1;
  for (int a = 1; a <= dimension; ++a)
    count = count * (degree + a) / a;
  return count;
}

Basis::Basis(Shape shape, int degree) : shape_(shape), degree_(degree) {
  const auto highest = [&](int axis, int available) { return axis < shape.dimension ? available : 0; };
  for (int total = 0; total <= highest(0, degree); ++total)
    for (int k = 0; k <= highest(2, total); ++k)
      for (int j = 0; j <= highest(1, total - k); ++j)
        indices_.push_back({total - j - k, j, k});
}

double Basis::factor(const Index& index, int axis, double t) const {
  if (!shape_.is_simplex)
    return jacobi(index[axis], 0, t);
  const int lower = std::accumulate(index.begin(), index.begin() + axis, 0);
  return std::pow(1 - t, lower) * jacobi(index[axis], 2 * lower + axis, t) / std::sqrt(axis + 1);
}

Matrix Basis::values(const std::vector<Point>& points) const {
  Matrix result(static_cast<int>(points.size()), size());
  std::vector<std::optional<double>> known(
      n_polynomials(1, degree_) * static_cast<std::size_t>(degree_ + 1));  // Many modes share a factor.
  for (int q = 0; q < result.n_rows(); ++q) {
    std::fill_n(result.row(q), size(), 1.);
    double width = 1;
    for (int a = shape_.dimension - 1; a >= 0; --a) {
      const double t = std::abs(width) > 1e-14 ? points[q][a] / width : 0;
      std::fill(known.begin(), known.end(), std::nullopt);
      for (int i = 0; i < size(); ++i) {
        const Index& index = indices_[i];
        const int lower = shape_.is_simplex ? std::accumulate(index.begin(), index.begin() + a, 0) : 0;
        std::optional<double>& value = known[lower * (degree_ + 1) + index[a]];
        if (!value)
          value = factor(index, a, t);
        result(q, i) *= *value;
      }
      if (shape_.is_simplex)
        width -= points[q][a];
    }
  }
  return result;
}

std::vector<Matrix> Basis::factorized_values(const Quadrature& quadrature) const {
  // Each factor sums over the modes of the last remaining axis, once for each point of the axes behind it.
  std::vector<Matrix> factors;
  int n_points_behind = 1;
  std::vector<Index> inputs = indices_;
  for (int a = shape_.dimension - 1; a >= 0; --a) {
    const std::vector<Index> outputs = Basis({a, shape_.is_simplex}, degree_).indices_;
    const std::vector<double>& points = quadrature.axes[a].points;
    const int n_in = static_cast<int>(inputs.size());
    const int n_out = static_cast<int>(outputs.size());
    const int n_points = static_cast<int>(points.size());
    Matrix& matrix = factors.emplace_back(n_out * n_points * n_points_behind, n_in * n_points_behind);
    for (int in = 0; in < n_in; ++in) {
      Index front = inputs[in];
      front[a] = 0;
      const int out = static_cast<int>(std::find(outputs.begin(), outputs.end(), front) - outputs.begin());
      for (int q = 0; q < n_points; ++q) {
        const double value = factor(inputs[in], a, points[q]);
        for (int behind = 0; behind < n_points_behind; ++behind)
          matrix(out + n_out * (q + n_points * behind), in + n_in * behind) = value;
      }
    }
    n_points_behind *= n_points;
    inputs = outputs;
  }
  return factors;
}

Matrix Basis::trace(int face) const {
  const Quadrature quadrature(shape_.face(), std::max(degree_, 0) + 1);
  std::vector<Point> points(quadrature.size());
  std::transform(quadrature.points.begin(), quadrature.points.end(), points.begin(),
                 AffineMap::identity(shape_).face(face));
  Matrix weighted = values(points);
  for (int q = 0; q < quadrature.size(); ++q)
    for (int i = 0; i < size(); ++i)
      weighted(q, i) *= quadrature.weights[q];
  Matrix result = Basis(shape_.face(), degree_).values(quadrature.points).transposed() * weighted;
  result.drop_round_off();
  return result;
}

Matrix Basis::gradient() const {
  // Integrated by parts against a mode of lower degree, a derivative leaves only its boundary term.
  const int dimension = shape_.dimension;
  const AffineMap cell = AffineMap::identity(shape_);
  Matrix result(n_polynomials(dimension, degree_ - 1) * dimension, size());
  for (int f = 0; f < shape_.n_faces(); ++f) {
    const Matrix on_face = trace(f);
    const Matrix products = on_face.transposed() * on_face;
    const Point normal = cell.face(f).measure() / cell.measure() * cell.outward_normal(f);
    for (int row = 0; row < result.n_rows(); ++row) {
      const int i = row / dimension;
      const int first_higher = n_polynomials(dimension, indices_[i][0] + indices_[i][1] + indices_[i][2]);
      for (int j = first_higher; j < size(); ++j)
        result(row, j) += normal[row % dimension] * products(i, j);
    }
  }
  result.drop_round_off();
  return result;
}

}  // namespace atwood
