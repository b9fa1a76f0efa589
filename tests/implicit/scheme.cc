// The promises of the semi-discrete scheme.

#include <gtest/gtest.h>

#include "atwood/bounds/limiter.h"

#include "sample_system.h"

namespace atwood {
namespace {

/// The momentum residual without its time derivative, tested with the velocity itself, is minus the rate
/// of the kinetic energy.
double energy_rate(const SampleSystem& sample) {
  const Space& space = sample.space;
  const State& state = sample.state;
  const State residual = sample.residual(state, sample.zero);
  const Layout& layout = space.layout();
  double on_faces = 0;
  for (int face = 0; face < space.mesh().n_owned_faces(); ++face)
    for (const int first : layout.face_velocity)
      for (int i = first; i < first + layout.dimension; ++i)
        on_faces += residual.face(face)[i] * state.face(face)[i];
  double in_cells = 0;
  for (int b = 0; b < space.n_batches(); ++b)
    for (int i = 0; i < layout.cell_velocity.size; ++i)
      in_cells += reduce(space.batch(b).is_cell * residual.cells(b)[i] * state.cells(b)[i]);
  return -space.communicator().sum(in_cells + on_faces);
}

TEST(Scheme, StableConvectionNeverCreatesEnergy) {
  for (const Shape shape : all_shapes)
    for (int degree = 0; degree <= (shape.dimension == 2 ? 3 : 1); ++degree) {
      SampleSystem sample(
          graded_box(shape) + Overrides{"fluid/viscosity=1e-9", "boundary conditions/left/type=symmetry"},
          degree);
      for (unsigned seed = 0; seed < 3; ++seed) {
        stir(sample.space, seed, sample.state);
        sample.make_consistent();
        EXPECT_LT(energy_rate(sample), 0) << "degree " << degree << ", seed " << seed;
      }
    }
}

TEST(Scheme, TheRateAfterLimitingSolvesTheMassEquation) {
  for (const char* stabilization : {"0", "1"}) {
    SampleSystem sample(graded_box({2, false}) +
                            Overrides{std::string("discretization/density stabilization=") + stabilization},
                        2);
    stir(sample.space, 1, sample.state);
    State& state = sample.state;
    State rate = sample.make_consistent();
    Limiter(sample.space).apply({1.5, 2.9}, state);
    const auto defect = [&] { return sample.space.norms(sample.residual(state, rate)).density; };
    const double stale = defect();
    sample.system.corrector().find_rates(sample.equations.evaluate(0, state), 1e-1, state, rate);
    EXPECT_LT(defect(), 1e-4 * stale) << stabilization;
  }
}

TEST(Scheme, ConsistentStartSolvesEveryEquation) {
  for (const Shape shape : all_shapes) {
    SampleSystem sample(graded_box(shape) + Overrides{"fluid/viscosity=0.01", "solver/tolerance=1e-10",
                                                      "discretization/limiter=none"},
                        1);
    stir(sample.space, 1, sample.state);
    State& state = sample.state;
    const State rate = sample.make_consistent();
    const auto defect = sample.space.norms(sample.residual(state, rate));
    const auto size = sample.space.norms(sample.residual(state, sample.space.make_state()));
    EXPECT_LT(defect.velocity, 1e-6 * size.velocity);
    EXPECT_LT(defect.density, 1e-6 * size.density);
  }
}

TEST(Scheme, ALayeredFluidStaysExactlyAtRest) {
  SampleSystem sample(
      graded_box({2, false}) + Overrides{"initial conditions/density=3 - y", "fluid/gravity=0, -10"}, 2);
  const State base = sample.state;
  ASSERT_TRUE(sample.solver.solve({0.1, 0.1, base}, {1e-8, 1e-8}, sample.state));
  EXPECT_TRUE(sample.solver.is_at_equilibrium());
  EXPECT_EQ(sample.space.norms(sample.state).velocity, 0);
}

}  // namespace
}  // namespace atwood
