#include <gtest/gtest.h>

#include "../support/sample_equations.h"

namespace atwood {
namespace {

TEST(Equations, AResidualDependsOnItsDataAloneAndNotOnWhatWasEvaluatedSince) {
  const SampleEquations sample(graded_box({2, false}) + Overrides{"scalars/c/initial=0", "scalars/c/source=t",
                                                                  "fluid/body force=t * y; 0"},
                               2);
  const auto norms = [&](const Data& data) {
    return sample.space.field_norms(sample.equations.residual(sample.state, Rate::given(sample.zero), data));
  };
  const Data early = sample.equations.evaluate(1, sample.state);
  const PerField before = norms(early);
  const PerField late = norms(sample.equations.evaluate(3, sample.state));
  for (const int field : {0, 2}) {
    EXPECT_EQ(norms(early)[field], before[field]);
    EXPECT_NEAR(late[field] / before[field], 3, 1e-12);
  }
  EXPECT_EQ(sample.equations.reevaluate(early, Unknowns::all, sample.state).time(), 1);
}

}  // namespace
}  // namespace atwood
