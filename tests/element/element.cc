#include "atwood/element/element.h"

#include <gtest/gtest.h>

#include <random>

#include "atwood/base/affine_map.h"
#include "atwood/element/velocity_basis.h"

namespace atwood {
namespace {

struct Case {
  Shape shape;
  int k;
};

class Elements : public testing::TestWithParam<Case> {
 protected:
  static Matrix random_column(int size) {
    std::mt19937 generator(size);
    Matrix column(size, 1);
    for (int i = 0; i < size; ++i)
      column(i, 0) = std::uniform_real_distribution(-1., 1.)(generator);
    return column;
  }

  Shape shape = GetParam().shape;
  int k = GetParam().k;
  int dimension = shape.dimension;
};

TEST_P(Elements, QuadratureIntegratesItsHighestDegree) {
  const Quadrature quadrature(shape, k + 1);
  const int power = 2 * k + 1;
  for (int a = 0; a < dimension; ++a) {
    double mean = 0;
    for (int q = 0; q < quadrature.size(); ++q)
      mean += quadrature.weights[q] * std::pow(quadrature.points[q][a], power);
    EXPECT_NEAR(mean, shape.is_simplex ? 1. / n_polynomials(dimension, power) : 1. / (power + 1), 1e-15);
  }
}

TEST_P(Elements, TransformEvaluatesTheBasisAndProjectsItBack) {
  const Quadrature quadrature(shape, k + 2);
  const Transform transform(quadrature, k);
  const Matrix column = random_column(transform.n_modes());
  const Matrix expected = Basis(shape, k).values(quadrature.points) * column;

  std::vector<Simd> modes(column.row(0), column.row(transform.n_modes()));
  std::vector<Simd> values(quadrature.size());
  transform.evaluate(modes.data(), values.data());
  transform.project(values.data(), modes.data());
  for (int q = 0; q < quadrature.size(); ++q)
    EXPECT_NEAR(values[q][0], expected(q, 0), 1e-12);
  for (int i = 0; i < transform.n_modes(); ++i)
    EXPECT_NEAR(modes[i][0], column(i, 0), 1e-13);
}

TEST_P(Elements, GradientMatchesDifferenceQuotients) {
  const Basis basis(shape, k + 1);
  const Matrix modes = random_column(basis.size());
  const Matrix gradient = basis.gradient() * modes;
  const Point xi(0.2, 0.3, dimension == 3 ? 0.15 : 0);
  const Matrix lower = Basis(shape, k).values({xi});
  for (int a = 0; a < dimension; ++a) {
    Point step;
    step[a] = 1e-6;
    const Matrix ends = basis.values({xi + step, xi - step}) * modes;
    double derivative = 0;
    for (int i = 0; i < lower.n_columns(); ++i)
      derivative += lower(0, i) * gradient(i * dimension + a, 0);
    EXPECT_NEAR(derivative, (ends(0, 0) - ends(1, 0)) / 2e-6, 1e-6);
  }
}

TEST_P(Elements, VelocitiesAreDivergenceFreeWithNormalTracesOfTheFacePressuresDegree) {
  const VelocityBasis velocity(shape, k);
  const int n_supplements = shape.is_simplex ? 0 : (dimension == 2 ? 2 : 3 * (k + 2));
  ASSERT_EQ(velocity.fields.n_columns(),
            dimension * n_polynomials(dimension, k + 1) + n_supplements - n_polynomials(dimension, k));

  const Basis basis(shape, velocity.degree);
  const Matrix field = velocity.fields * random_column(velocity.fields.n_columns());
  Matrix modes(basis.size(), dimension);
  std::copy_n(field.row(0), field.n_rows(), modes.row(0));

  const Matrix gradient = basis.gradient() * modes;
  for (int i = 0; i < gradient.n_rows(); i += dimension) {
    double divergence = 0;
    for (int a = 0; a < dimension; ++a)
      divergence += gradient(i + a, a);
    EXPECT_NEAR(divergence, 0, 1e-12);
  }
  for (int f = 0; f < shape.n_faces(); ++f) {
    const Matrix trace = basis.trace(f) * modes;
    const Point normal = AffineMap::identity(shape).outward_normal(f);
    for (int i = n_polynomials(dimension - 1, k + 1); i < trace.n_rows(); ++i)
      EXPECT_NEAR(std::inner_product(trace.row(i), trace.row(i + 1), normal.begin(), 0.), 0, 1e-12);
  }
}

std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const int dimension : {2, 3})
    for (const bool is_simplex : {false, true})
      for (int k = 0; k <= Element::max_degree(dimension); ++k)
        cases.push_back({{dimension, is_simplex}, k});
  return cases;
}

INSTANTIATE_TEST_SUITE_P(AllShapesAndDegrees, Elements, testing::ValuesIn(all_cases()));

}  // namespace
}  // namespace atwood
