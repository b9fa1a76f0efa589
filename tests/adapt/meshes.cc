#include <gtest/gtest.h>

#include "atwood/adapt/carried_states.h"
#include "atwood/adapt/indicator.h"

#include "../support/sample_equations.h"

namespace atwood {
namespace {

TEST(Families, TheChildrenOfAPolynomialMakeItUpAgain) {
  for (const int dimension : {2, 3}) {
    const Families families(Element::shared({dimension, false}, 2));
    const int n_modes = n_polynomials(dimension, 3);
    std::vector<double> parent(n_modes), part(n_modes), sum(n_modes);
    for (int i = 0; i < n_modes; ++i)
      parent[i] = std::sin(i + 1);
    for (int child = 0; child < families.n_children(); ++child) {
      families.to_child(child, n_modes, 1, parent.data(), part.data());
      families.to_parent(child, n_modes, 1, part.data(), part.data());
      std::transform(part.begin(), part.end(), sum.begin(), sum.begin(), std::plus<>());
    }
    for (int i = 0; i < n_modes; ++i)
      EXPECT_NEAR(sum[i], parent[i], 1e-13);
  }
}

TEST(Indicator, SeesAFrontAndNotAPolynomial) {
  const SampleEquations sample({"mesh/subdivisions=8, 1", "initial conditions/density=2 + x * y + (x > 0.5)",
                                "initial conditions/velocity=y^2; x"},
                               2);
  const std::vector<double> errors =
      cell_errors(sample.space, sample.state, error_scales(sample.space, sample.model, {}, sample.state));
  for (std::size_t c = 0; c < errors.size(); ++c)
    if (std::abs(sample.mesh.cells()[c].map.center()[0] - 0.5) < 0.1)
      EXPECT_GT(errors[c], 0.01);
    else
      EXPECT_LT(errors[c], 1e-12);
}

TEST(CarriedStates, ChildrenGetTheirParentsFields) {
  SampleEquations sample(
      {"mesh/subdivisions=3", "mesh/adaptivity/levels=1", "initial conditions/density=2 + sin(5 * x * y)",
       "initial conditions/velocity=sin(y); x^4"},
      2);
  const PerField before = sample.space.field_norms(sample.state);
  const Families families(sample.space.element());
  CarriedStates carried(sample.solution(), sample.state, families);

  std::vector<int> levels(9);
  levels[4] = 1;
  ASSERT_TRUE(sample.mesh.adapt(levels));
  const Space finer(sample.mesh, 2);
  const PerField after = finer.field_norms(carried.deliver(finer)[0]);
  EXPECT_EQ(sample.mesh.n_global_cells(), 12);
  EXPECT_NEAR(after[0], before[0], 1e-13);
  EXPECT_NEAR(after[1], before[1], 1e-13);
}

}  // namespace
}  // namespace atwood
