#include <gtest/gtest.h>

#include "atwood/bridge/dof_vector.h"

#include "../support/sample_equations.h"

namespace atwood {
namespace {

TEST(Bridge, AStateComesBackFromItsVector) {
  for (const bool is_simplex : {false, true}) {
    SampleEquations sample(graded_box({2, is_simplex}), 2);
    stir(sample.space, 1, sample.state);
    Discretization view(sample.space);
    InitialState initial{sample.zero};
    from_dof_vector<2>(to_dof_vector<2>(Solution::of(sample.solution(), view)))(view, initial);
    initial.state.assign({{1, &initial.state}, {-1, &sample.state}});
    EXPECT_LT(sample.space.field_norms(initial.state).max(), 1e-12);
  }
}

}  // namespace
}  // namespace atwood
