#include <gtest/gtest.h>

#include "atwood/hho/condensed_system.h"
#include "atwood/solver/linear_methods.h"
#include "sample_flow.h"

namespace atwood {
namespace {

TEST(LeanSystem, MakesTheCorrectionOfOneThatStoresEverything) {
  for (const bool is_simplex : {false, true}) {
    SampleFlow sample({3, is_simplex}, 1,
                      {"fluid/gravity=0, 0, -1", "fluid/viscosity=0.1",
                       "boundary conditions/top/type=traction", "boundary conditions/top/density=2"});
    sample.stir(1);
    const State& start = sample.flow.state();
    const Rate rate = Rate::implicit(start, 0.01);
    const auto corrected = [&](bool is_lean) {
      CondensedSystem system(sample.discretization, Unknowns::flow, is_lean);
      system.assemble(start, rate);
      system.prepare(linear_method(sample.discretization, sample.solver, Unknowns::flow, start, 0.01, false));
      State state = start;
      EXPECT_TRUE(system.correct(state, rate, 1e-7).converged);
      return state;
    };
    State change = corrected(false);
    State difference = corrected(true);
    difference.assign({{1, &difference}, {-1, &change}});
    change.assign({{1, &change}, {-1, &start}});
    EXPECT_LT(sample.discretization.norms(difference).velocity,
              1e-4 * sample.discretization.norms(change).velocity);
  }
}

}  // namespace
}  // namespace atwood
