#include <gtest/gtest.h>

#include "atwood/data/boundary_laws.h"
#include "atwood/data/cell_laws.h"
#include "atwood/data/equation_of_state.h"

#include "../input/refusal.h"
#include "../support/sample_model.h"

namespace atwood {
namespace {

TEST(CellLaws, ALaterEvaluationLeavesAnEarlierValueAlone) {
  const SampleModel sample(
      {"mesh/subdivisions=2", "fluid/viscosity=1 + t", "scalars/c/initial=0", "scalars/c/source=t"}, 1);
  CellLaws laws(sample.space, sample.model, sample.problem, sample.problem.transported());
  const auto viscosity = laws.viscosity(1, sample.state);
  const auto source = laws.source(1, 1, sample.state);
  EXPECT_EQ(laws.viscosity(5, sample.state)->batches[0].largest[0], 6);
  EXPECT_NEAR((*laws.source(1, 5, sample.state))[0][0][0], 5, 1e-14);
  EXPECT_EQ(viscosity->batches[0].largest[0], 2);
  EXPECT_NEAR((*source)[0][0][0], 1, 1e-14);
}

TEST(CellLaws, EvaluatesAgainJustWhatHasChanged) {
  const SampleModel sample({"mesh/subdivisions=2", "initial conditions/density=1 + x", "fluid/viscosity=rho",
                            "fluid/body force=x; 0"},
                           1);
  CellLaws laws(sample.space, sample.model, sample.problem, sample.problem.transported());
  const auto viscosity = laws.viscosity(0, sample.state);
  const auto force = laws.force(0, sample.state);
  EXPECT_EQ(laws.viscosity(0, sample.state), viscosity);

  State heavier = sample.state;
  heavier.cells(0)[sample.space.layout().cell_density.first] += 5;
  EXPECT_EQ(laws.force(1, heavier), force);
  // A law sees no density beyond the range of the data.
  EXPECT_NEAR(laws.viscosity(1, heavier)->batches[0].largest[0], 2, 1e-14);
}

TEST(CellLaws, FindsTheSlopeOfAReaction) {
  const SampleModel sample({"mesh/subdivisions=1", "scalars/c/initial=3", "scalars/c/source=-4 * c"}, 1);
  const LawSlopes slopes = CellLaws(sample.space, sample.model, sample.problem, sample.problem.transported())
                               .source_slopes(1, 0, sample.state);
  EXPECT_NEAR(slopes.damping[0][0], 4, 1e-6);
  EXPECT_NEAR(slopes.gains.at(2), 4, 1e-6);
}

TEST(BoundaryLaws, GivesEachTimeItsOwnValuesAndRefusesANetInflow) {
  const SampleModel sample({"mesh/subdivisions=2", "boundary conditions/top/type=velocity",
                            "boundary conditions/top/velocity=t; -(t > 4)"},
                           1);
  BoundaryLaws laws(sample.space, sample.model, sample.problem, sample.problem.transported());
  const auto first = laws.at(1);
  EXPECT_NEAR(laws.at(3)->largest_speed, 3, 1e-13);
  EXPECT_NEAR(first->largest_speed, 1, 1e-13);
  EXPECT_TRUE(is_refused([&] { laws.at(5); }, {"t = 5"}));
}

TEST(EquationOfState, GivesTheDensityOfTheScalars) {
  SampleModel sample({"mesh/subdivisions=2", "scalars/heat/initial=x", "fluid/density=3 - 2 * heat^2"}, 2);
  EquationOfState(sample.space, sample.model, sample.problem).apply(0, sample.state);
  EXPECT_NEAR(sample.space.norms(sample.state).density, std::sqrt(9 - 4 + 4. / 5), 1e-13);
}

}  // namespace
}  // namespace atwood
