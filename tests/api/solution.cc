#include <gtest/gtest.h>

#include "atwood/api/initial_state.h"
#include "atwood/api/solution.h"

#include "../support/sample_equations.h"

namespace atwood {
namespace {

TEST(Solution, ShowsTheDataOfItsOwnTime) {
  const SampleEquations sample({"mesh/subdivisions=2", "fluid/viscosity=1 + t"}, 1);
  Discretization view(sample.space);
  const Solution early = Solution::of(sample.solution(1), view);
  EXPECT_EQ(view.batch(0).viscosity[0], 2);
  Solution::of(sample.solution(3), view);
  EXPECT_EQ(view.batch(0).viscosity[0], 4);
  early.update_data();
  EXPECT_EQ(view.batch(0).viscosity[0], 2);
}

TEST(StateSource, MayLookAtTheInitialStateAndGiveARange) {
  const SampleModel sample({"mesh/subdivisions=1", "initial conditions/density=2", "fluid/gravity=0, -3"}, 1);
  const StateSource source = [](const Discretization& discretization, InitialState& initial) {
    CellModes modes;
    Solution{discretization, initial.state, Rate::given(initial.state), 0}.get_modes(0, modes);
    initial.numbers = {{"lowest density", modes.density[0][0]},
                       {"highest density", norm(discretization.formulation().gravity)}};
    initial.keeps_expressions = false;
  };
  Start start{sample.state};
  to_start_source(source, sample.model.options)(sample.space, start);
  EXPECT_NEAR(start.memory.fields.at("density").range[0], 2, 1e-14);
  EXPECT_EQ(start.memory.fields.at("density").range[1], 3);
  EXPECT_FALSE(start.memory.keeps_expressions || start.resumed_time);
}

}  // namespace
}  // namespace atwood
