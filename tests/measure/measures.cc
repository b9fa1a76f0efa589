#include <gtest/gtest.h>

#include "atwood/measure/measures.h"
#include "atwood/measure/polynomial.h"
#include "atwood/measure/shown_field.h"

#include "../support/sample_equations.h"

namespace atwood {
namespace {

TEST(Polynomial, FindsAllItsSignChanges) {
  const auto cubic = [](double t) { return (t + 0.9) * (t - 0.3) * (t - 0.301); };
  const std::vector<double> roots =
      Polynomial::through({-1, 0, 0.5, 1}, {cubic(-1), cubic(0), cubic(0.5), cubic(1)}).sign_changes();
  ASSERT_EQ(roots.size(), 3);
  EXPECT_NEAR(roots[0], -0.9, 1e-12);
  EXPECT_NEAR(roots[1], 0.3, 1e-12);
  EXPECT_NEAR(roots[2], 0.301, 1e-12);
}

TEST(Integral, SeesTheFieldsAndTheTimeOfItsSolution) {
  const SampleEquations sample(graded_box({2, true}) + Overrides{"initial conditions/density=1 + x",
                                                                 "initial conditions/velocity=y; 0"},
                               2);
  const Expression integrand = Expression::from_function(
      [](const Expression::Arguments& at) { return at.time * at.density * at.velocity[0]; },
      Expression::on_time | Expression::on_density | Expression::on_velocity);
  const StepReport report;
  EXPECT_NEAR(
      measure_integral(sample.space, "momentum", integrand).evaluate({sample.solution(4), report, true})[0],
      3, 1e-13);
}

TEST(ShownField, HasEachCellsMassWithinItsBounds) {
  SampleEquations sample({"mesh/subdivisions=3", "initial conditions/density=if(x + 0.3 * y < 0.6, 1, 5)"},
                         3);
  ASSERT_GT(sample.ranges.of_data[0][1], 5.1);
  sample.ranges.bounds[0] = {1, 5};
  const Element& element = sample.space.element();
  ShownField shown(sample.solution(), 0);
  std::vector<Simd> values(element.cell_quadrature.size());
  for (int b = 0; b < sample.space.n_batches(); ++b) {
    element.polynomials(3).cell.evaluate(shown.modes(b), values.data());
    Simd mean = 0;
    for (int q = 0; q < element.cell_quadrature.size(); ++q)
      mean += element.cell_quadrature.weights[q] * min(max(values[q], Simd(1)), Simd(5));
    EXPECT_LT(hmax(abs(mean - sample.state.cells(b)[sample.space.layout().cell_density.first])), 1e-12);
  }
}

}  // namespace
}  // namespace atwood
