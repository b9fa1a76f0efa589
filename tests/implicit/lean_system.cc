#include <gtest/gtest.h>

#include "../support/sample_equations.h"
#include "atwood/condense/condensed_system.h"
#include "atwood/implicit/linear_methods.h"

namespace atwood {
namespace {

TEST(LeanSystem, MakesTheCorrectionOfOneThatStoresEverything) {
  for (const bool is_simplex : {false, true}) {
    SampleEquations sample(
        graded_box({3, is_simplex}) + Overrides{"fluid/gravity=0, 0, -1", "fluid/viscosity=0.1",
                                                "boundary conditions/top/type=traction",
                                                "boundary conditions/top/density=2"},
        1);
    stir(sample.space, 1, sample.state);
    const State& start = sample.state;
    const Data data = sample.equations.evaluate(0, start);
    const Linearization linearization(sample.space.n_batches(), 1);
    const CellMeasures measures{sample.space, sample.model, data, linearization, start};
    const Rate rate = Rate::implicit(start, 0.01);
    const auto corrected = [&](bool is_lean) {
      CondensedSystem system(sample.equations, Unknowns::flow, is_lean);
      system.assemble(start, rate, data, linearization);
      system.prepare(
          linear_method(measures, SolverSettings(sample.parameters.root()), Unknowns::flow, 0.01, false));
      State state = start;
      EXPECT_TRUE(system.correct(state, rate, data, 1e-7).converged);
      return state;
    };
    State change = corrected(false);
    State difference = corrected(true);
    difference.assign({{1, &difference}, {-1, &change}});
    change.assign({{1, &change}, {-1, &start}});
    EXPECT_LT(sample.space.norms(difference).velocity, 1e-4 * sample.space.norms(change).velocity);
  }
}

}  // namespace
}  // namespace atwood
