#include <gtest/gtest.h>

#include "atwood/evolution/flow_evolution.h"
#include "atwood/implicit/split_corrector.h"
#include "atwood/time/integrator.h"

#include "../support/sample_model.h"

namespace atwood {
namespace {

struct SampleEvolution : SampleModel {
  explicit SampleEvolution(const Overrides& overrides, const StartSource& source = {})
      : SampleModel(graded_box({2, false}) + overrides, 2), flow(mesh, problem, scheme, time, source) {}

  TimeSettings time{parameters.root()};
  SolverSettings solver{parameters.root()};
  Notices notices;
  DiscreteProblem flow;
  FlowEvolution evolution{flow, time, solver, notices, SplitCorrector::make};
};

TEST(FlowEvolution, ARateIsRefittedWithTheSourceOfItsOwnTime) {
  SampleEvolution sample({"scalars/c/initial=0", "scalars/c/source=t", "fluid/gravity=0, -1"});
  State rate = sample.evolution.find_rate(2, 0.01, 1e-8);
  sample.evolution.fingerprint({0.5, 1});  // Evaluates the data at other times.
  sample.evolution.refit_rate(2, 0.01, rate);
  EXPECT_NEAR(sample.space.field_norms(rate)[2], 2, 1e-12);
}

TEST(FlowEvolution, TellsOnceThatAHeavyInflowChangesTheInertia) {
  SampleEvolution sample({"initial conditions/density=1", "boundary conditions/left/type=traction",
                          "boundary conditions/left/density=1 + 20 * t"});
  EXPECT_FALSE(sample.evolution.prepare_step({0, 0.1}, 0.1 - 0));
  EXPECT_TRUE(sample.evolution.prepare_step({0.1, 0.6}, 0.6 - 0.1));
  EXPECT_FALSE(sample.evolution.prepare_step({0.6, 1}, 1 - 0.6));
  EXPECT_TRUE(sample.flow.model().ranges.is_tempered);
  EXPECT_EQ(sample.notices.take().size(), 1);
}

TEST(DiscreteProblem, GoesOnWithTheScalesAndRangesThatItRemembers) {
  const Overrides inlet{"boundary conditions/left/type=traction",
                        "boundary conditions/left/density=2 + 5 * t"};
  SampleEvolution first(inlet + Overrides{"initial conditions/velocity=30; 0"});
  first.evolution.prepare_step({0, 1}, 1 - 0);
  const FlowMemory memory = first.evolution.remember();

  const SampleEvolution second(inlet, [&](const Space&, Start& start) {
    start = {first.flow.state(), memory, 1.};
  });
  EXPECT_NEAR(second.flow.model().range(0)[1], 7, 1e-12);
  EXPECT_NEAR(second.flow.model().scales.velocity, 30, 1e-12);
  EXPECT_EQ(second.flow.model().scales.density, first.flow.model().scales.density);
}

}  // namespace
}  // namespace atwood
