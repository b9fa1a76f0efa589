// FGMRES iterations for eight digits on the flow's system, as the mesh grows.
// Usage: [mpirun -np N] benchmark_iterations 2|3 [n]...   The dimension, and the cells along an axis.

#include <cstdio>

#include "atwood/implicit/split_corrector.h"
#include "atwood/simulation/mpi_session.h"
#include "stage_sample.h"

using namespace atwood;

namespace {

/// For a stage of TR-BDF2 at the given Courant number.
int count_iterations(Shape shape, int degree, int n, double viscosity, double courant_number,
                     const char* coarse) {
  StageSample sample(shape, degree, n, viscosity, {std::string("solver/coarse level=") + coarse});
  SplitCorrector corrector(sample.flow.equations(), sample.description.solver);
  State state = sample.flow.state();
  const double stage_step = (1 - std::sqrt(0.5)) * courant_number / n;
  EvaluatedStage stage(sample.flow.equations(), {0, stage_step, sample.flow.state()}, state);
  return corrector.apply(stage, state, true, 1e-8).iterations;
}

}  // namespace

int main(int argc, char** argv) {
  const MpiSession session(argc, argv);
  const int dimension = argc > 1 ? std::stoi(argv[1]) : 2;
  const int degree = dimension == 2 ? 3 : 1;
  std::vector<int> sizes = dimension == 2 ? std::vector{16, 32, 64} : std::vector{4, 8, 16};
  if (argc > 2) {
    sizes.resize(argc - 2);
    std::transform(argv + 2, argv + argc, sizes.begin(), [](const char* text) { return std::stoi(text); });
  }

  struct Regime {
    const char* name;
    double viscosity;
    double courant_number;
    const char* coarse;
  };
  std::vector<Regime> regimes{{"inertial", 1e-3, 1, "amg"}, {"viscous", 1e3, 1, "amg"}};
  if (dimension == 2)
    regimes.insert(regimes.begin(), {"inertial", 1e-3, 1, "direct"});
  for (const bool is_simplex : {false, true})
    for (const auto& [name, viscosity, courant_number, coarse] : regimes) {
      const Shape shape{dimension, is_simplex};
      std::string counts;
      for (const int n : sizes)
        counts += "  n=" + std::to_string(n) + ": " +
                  std::to_string(count_iterations(shape, degree, n, viscosity, courant_number, coarse));
      if (Communicator().is_root())
        std::printf("%-15s k=%d %-9s coarse %-7s%s\n", name_of(shape), degree, name, coarse, counts.c_str());
    }
}
