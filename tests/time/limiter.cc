#include <gtest/gtest.h>

#include "sample_flow.h"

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

double mass(const Discretization& discretization, const State& state) {
  double sum = 0;
  for (int b = 0; b < discretization.n_batches(); ++b)
    sum += reduce(discretization.batch(b).is_cell * discretization.batch(b).volume *
                  state.cells(b)[discretization.layout().cell_density.first]);
  return discretization.communicator().sum(sum);
}

TEST(Limiter, BoundsRandomDensitiesAndKeepsTheirMass) {
  for (const Shape shape : all_shapes)
    for (int degree = 0; degree <= 3; ++degree) {
      SampleFlow sample(shape, degree, {});
      const Layout::Range density = sample.discretization.layout().cell_density;
      State& state = sample.flow.state();
      std::mt19937 generator(degree + 10 * Communicator().rank());
      for (int b = 0; b < sample.discretization.n_batches(); ++b)
        for (int i = 0; i < density.size; ++i)
          sample.fill(state.cells(b)[density.first + i], b, [&] {
            return (i == 0 ? 2 : 0) + std::uniform_real_distribution(-1.5, 1.5)(generator);
          });
      const double before = mass(sample.discretization, state);

      Limiter(sample.discretization).apply({1, 3}, state);

      EXPECT_NEAR(mass(sample.discretization, state), before, 1e-12);
      FieldSampler sampler(sample.discretization.element(), true);
      for (int b = 0; b < sample.discretization.n_batches(); ++b) {
        const auto [lowest, highest] = sampler.range(state.cells(b) + density.first);
        EXPECT_GT(hmin(lowest), 1 - 1e-13);
        EXPECT_LT(hmax(highest), 3 + 1e-13);
      }
    }
}

TEST(Limiter, CarriesAnExcessAcrossFullCellsToTheNearestRoom) {
  const SampleFlow sample({2, false}, 0, {"mesh/subdivisions=12, 1", "mesh/stretching=x; y"});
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
  const SampleFlow sample({2, false}, 0, {"mesh/subdivisions=200, 1", "mesh/stretching=x; y"});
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
    const SampleFlow sample(
        shape, 1, {"initial conditions/density=1 + exp(-9 * ((x - 0.317)^2 + (y - 0.561)^2 + z^2))"});
    EXPECT_NEAR(sample.flow.bounds()[1], 2, 1e-11);
  }
}

TEST(DensityRange, WidensWithTheInflowOverTime) {
  SampleFlow sample({2, false}, 1,
                    {"initial conditions/density=2", "boundary conditions/left/type=traction",
                     "boundary conditions/left/density=2 + y * sin(t)"});
  EXPECT_EQ(sample.flow.bounds(), (Interval{2, 2}));
  sample.flow.take_in_inflow({0, 2});
  EXPECT_EQ(sample.flow.bounds()[0], 2);
  EXPECT_NEAR(sample.flow.bounds()[1], 3, 1e-12);
}

}  // namespace
}  // namespace atwood
