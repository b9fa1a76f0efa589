// The speed of the kernels, beside what the machine can do. Usage: benchmark_kernels [residual | bandwidth]
// Under mpirun, `bandwidth` is that of all ranks together.

#include <cstdio>

#include "atwood/condense/condensed_system.h"
#include "atwood/linear/smoother.h"
#include "atwood/simulation/mpi_session.h"
#include "counting_number.h"
#include "machine.h"
#include "residual_sample.h"
#include "stage_sample.h"

using namespace atwood;

namespace {

void report_residual(Shape shape, int degree, double peak) {
  CountingNumber::operations = 0;
  const auto count = counting::sample_residual(shape.dimension, shape.is_simplex, degree);
  count();
  const double operations = CountingNumber::operations;
  const double seconds = best_seconds(sample_residual(shape.dimension, shape.is_simplex, degree));
  const double one_lane_seconds =
      best_seconds(one_lane::sample_residual(shape.dimension, shape.is_simplex, degree));
  std::printf("%-15s k=%d %8.3f us/cell %8.0f operations %5.1f%% of peak %5.1f times one lane\n",
              name_of(shape), degree, 1e6 * seconds / cells_in_sample, operations / cells_in_sample,
              100 * operations / seconds / peak, one_lane_seconds / seconds);
}

/// On a mesh whose matrices are far larger than the caches.
void report_linear_kernels(Shape shape, int degree, int n, double peak, double bandwidth) {
  StageSample sample(shape, degree, n, 1e-3);
  const Space& space = sample.flow.space();
  CondensedSystem system(sample.flow.equations(), Unknowns::flow);
  const Data data = sample.flow.equations().evaluate(0, sample.flow.state());
  system.assemble(sample.flow.state(), Rate::implicit(sample.flow.state(), 0.3 / n), data,
                  Linearization(space.n_batches(), 1));

  BlockMatrix& matrix = system.face_solver().matrix();
  Smoother smoother(matrix);
  smoother.update();
  const NodeVector right_hand_side(matrix.make_vector().size(), 1);
  NodeVector solution = matrix.make_vector();
  const double smoothing = best_seconds([&] { smoother.apply(right_hand_side, solution); });

  CellFactors& factors = system.cell_factors();
  const Layout& layout = space.layout();
  State state = sample.flow.state();
  const int size = layout.cell_velocity.size + layout.n_faces * matrix.block_size();
  std::vector<Simd> local(size, Simd(1));
  const double substitution = best_seconds([&] {
    for (int b = 0; b < space.n_batches(); ++b)
      factors.substitute(b, local.data(), state.cells(b));
  });

  local.resize(static_cast<std::size_t>(size) * size);
  const double factorization = best_seconds([&] {
    for (std::size_t i = 0; i < local.size(); ++i)
      local[i] = i % (size + 1) == 0 ? 1 : 1e-3;
    factors.factorize(0, local.data());
  });
  std::printf(
      "%-15s k=%d smoother %3.0f%% of bandwidth (%4.0f MB), back-substitution %3.0f%%, local factorisation "
      "%2.0f%% of peak\n",
      name_of(shape), degree, 100 * static_cast<double>(smoother.traffic()) / smoothing / bandwidth,
      static_cast<double>(smoother.traffic()) / 1e6,
      100 * static_cast<double>(factors.substitution_traffic()) / substitution / bandwidth,
      100 * lanes * factors.factorization_operations() / factorization / peak);
}

}  // namespace

int main(int argc, char** argv) {
  const MpiSession session(argc, argv);
  if (argc > 1 && std::string(argv[1]) == "bandwidth") {
    const double bandwidth = memory_bandwidth();
    if (Communicator().is_root())
      std::printf("%.1f GB/s\n", bandwidth / 1e9);
    return 0;
  }
  const double peak = peak_arithmetic();
  std::printf("%d lanes, peak arithmetic %.1f GFlop/s\n", lanes, peak / 1e9);
  for (const int dimension : {2, 3})
    for (const bool is_simplex : {false, true})
      for (const int degree : dimension == 2 ? std::vector{1, 3, 4, 6, 8} : std::vector{2, 3, 4})
        report_residual({dimension, is_simplex}, degree, peak);
  if (argc > 1)
    return 0;

  const double bandwidth = memory_bandwidth();
  std::printf("Memory bandwidth %.1f GB/s\n", bandwidth / 1e9);
  report_linear_kernels({2, false}, 3, 320, peak, bandwidth);
  report_linear_kernels({2, true}, 6, 180, peak, bandwidth);
  report_linear_kernels({3, false}, 2, 22, peak, bandwidth);
}
