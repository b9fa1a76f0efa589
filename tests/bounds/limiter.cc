#include <gtest/gtest.h>

#include "../support/sample_model.h"
#include "atwood/bounds/field_ranges.h"
#include "atwood/bounds/limiter.h"

static int n_reductions = 0;

// Through MPI's interface for profilers.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int MPI_Allreduce(const void* sendbuf, void* recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                             MPI_Comm comm) {
  ++n_reductions;
  return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

namespace atwood {
namespace {

double mass(const Space& space, const State& state) {
  double sum = 0;
  for (int b = 0; b < space.n_batches(); ++b)
    sum += reduce(space.batch(b).is_cell * space.batch(b).volume *
                  state.cells(b)[space.layout().cell_density.first]);
  return space.communicator().sum(sum);
}

TEST(Limiter, BoundsRandomDensitiesAndKeepsTheirMass) {
  for (const Shape shape : all_shapes)
    for (int degree = 0; degree <= 3; ++degree) {
      SampleModel sample(graded_box(shape), degree);
      const Layout::Range density = sample.space.layout().cell_density;
      State& state = sample.state;
      std::mt19937 generator(degree + 10 * Communicator().rank());
      for (int b = 0; b < sample.space.n_batches(); ++b)
        for (int i = 0; i < density.size; ++i)
          fill_lanes(state.cells(b)[density.first + i], sample.space.batch(b),
                     [&] { return (i == 0 ? 2 : 0) + std::uniform_real_distribution(-1.5, 1.5)(generator); });
      const double before = mass(sample.space, state);

      Limiter(sample.space).apply({1, 3}, state);

      EXPECT_NEAR(mass(sample.space, state), before, 1e-12);
      FieldSampler sampler(sample.space.element(), true);
      for (int b = 0; b < sample.space.n_batches(); ++b) {
        const auto [lowest, highest] = sampler.range(state.cells(b) + density.first);
        EXPECT_GT(hmin(lowest), 1 - 1e-13);
        EXPECT_LT(hmax(highest), 3 + 1e-13);
      }
    }
}

TEST(Limiter, CarriesAnExcessAcrossFullCellsToTheNearestRoom) {
  const SampleMesh sample({"mesh/subdivisions=12, 1"}, 0);
  const std::vector<double> before{1, 1, 2, 3, 3, 3, 3, 3.25, 3, 3, 3, 3};
  const std::vector<double> after{1, 1, 2.25, 3, 3, 3, 3, 3, 3, 3, 3, 3};
  const auto column = [](const Mesh::Cell& cell) { return static_cast<int>(12 * cell.map.center()[0]); };
  std::vector<double> means;
  for (const Mesh::Cell& cell : sample.mesh.cells())
    means.push_back(before[column(cell)]);
  MeanRedistribution(sample.mesh).apply({1, 3}, means);
  for (std::size_t c = 0; c < means.size(); ++c)
    EXPECT_NEAR(means[c], after[column(sample.mesh.cells()[c])], 1e-14);
}

TEST(Limiter, AllRanksSeldomConferWhileAnExcessTravels) {
  const SampleMesh sample({"mesh/subdivisions=200, 1"}, 0);
  std::vector<double> means;
  for (const Mesh::Cell& cell : sample.mesh.cells())
    means.push_back(cell.map.center()[0] < 0.005 ? 2 : cell.map.center()[0] > 0.995 ? 3.5 : 3);
  n_reductions = 0;
  MeanRedistribution(sample.mesh).apply({1, 3}, means);
  EXPECT_LT(n_reductions, 20);  // In 400 passes.
  EXPECT_NEAR(Communicator().min(*std::min_element(means.begin(), means.end())), 2.5, 1e-12);
}

TEST(DensityRange, FindsSmoothPeaksBetweenItsSamples) {
  for (const Shape shape : all_shapes) {
    const SampleModel sample(
        graded_box(shape) +
            Overrides{"initial conditions/density=1 + exp(-9 * ((x - 0.317)^2 + (y - 0.561)^2 + z^2))"},
        1);
    EXPECT_NEAR(FieldRanges(sample.space, sample.problem, sample.scheme, {sample.state}).bounds(0)[1], 2,
                1e-11);
  }
}

TEST(DensityRange, WidensWithTheInflowOverTime) {
  const SampleModel sample(
      graded_box({2, false}) + Overrides{"initial conditions/density=2",
                                         "boundary conditions/left/type=traction",
                                         "boundary conditions/left/density=2 + y * sin(t)"},
      1);
  FieldRanges ranges(sample.space, sample.problem, sample.scheme, {sample.state});
  EXPECT_EQ(ranges.bounds(0), (Interval{2, 2}));
  ranges.begin_step(sample.state, {0, 2}, 2, 1);
  EXPECT_EQ(ranges.bounds(0)[0], 2);
  EXPECT_NEAR(ranges.bounds(0)[1], 3, 1e-12);
  EXPECT_EQ(ranges.values().of_data[0], ranges.bounds(0));
}

}  // namespace
}  // namespace atwood
