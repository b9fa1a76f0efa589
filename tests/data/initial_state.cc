#include <gtest/gtest.h>

#include "../support/sample_model.h"

namespace atwood {
namespace {

TEST(InitialState, NormsAreMeansOverTheDomainOnGradedCells) {
  for (const Shape shape : all_shapes) {
    const SampleModel sample(
        graded_box(shape) + Overrides{"initial conditions/density=1 + x",
                                      shape.dimension == 2 ? "initial conditions/velocity=2; x"
                                                           : "initial conditions/velocity=2; x; 0"},
        1);
    const auto norms = sample.space.norms(sample.state);
    EXPECT_NEAR(norms.velocity, std::sqrt(4 + 1. / 3), 1e-13);
    EXPECT_NEAR(norms.density, std::sqrt(7. / 3), 1e-13);
  }
}

}  // namespace
}  // namespace atwood
