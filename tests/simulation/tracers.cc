// A second transported field is solved for, bounded, measured, drawn and saved like the first.

#include <fstream>

#include "atwood/base/format.h"
#include "sample_run.h"

namespace atwood {
namespace {

class Tracers : public SampleRun {
 protected:
  /// The dye is an affine function of the density, and so must stay one.
  Case dyed(const Overrides& more) const {
    Overrides overrides{
        "mesh/subdivisions=6", "boundary conditions/default/type=symmetry",     "fluid/viscosity=0.01",
        "fluid/gravity=0, -1", "initial conditions/density=if(x < 0.45, 3, 1)", "output/probes=0.4, 0.3",
        "time/tolerance=1e-3"};
    overrides.insert(overrides.end(), more.begin(), more.end());
    Case description = read(overrides);
    description.problem.tracers.push_back({"dye", Expression::from_text("if(x < 0.45, 0, -1e6)")});
    description.problem.tracers.push_back({"nothing", Expression()});
    return description;
  }
  std::string contents(const std::string& name) const {
    return concatenate(std::ifstream(directory / name).rdbuf());
  }
};

TEST_F(Tracers, MoveLikeTheDensityThroughAResume) {
  Simulation(dyed({"time/end time=0.5", "checkpoint/steps=100", "output/interval=1"}), world, log).run();
  Simulation simulation(dyed({"time/end time=1", "output/interval=1"}), world, log);
  const Row row = simulation.run(true);
  EXPECT_NEAR(column(row, "dye_integral"), 5e5 * (column(row, "mass") - 3), 1e-2);
  EXPECT_GT(column(row, "dye_min"), -1e6 - 1e-6);
  EXPECT_LT(column(row, "dye_max"), 1e-6);
  EXPECT_EQ(column(row, "nothing_max"), 0);

  const Solution solution = simulation.solution();
  for (int b = 0; b < solution.discretization.n_batches(); ++b)
    for (int i = 1; i < solution.discretization.layout().cell_density.size; ++i)
      EXPECT_LT(hmax(abs(solution.field_modes(b, 1)[i] / 5e5 - solution.field_modes(b, 0)[i])), 1e-5);
  EXPECT_NE(contents("probes.csv").find("density,pressure,dye,nothing"), std::string::npos);
  EXPECT_NE(contents("solution_000000.pvtu").find("Name=\"dye\""), std::string::npos);
}

TEST_F(Tracers, SteerTheStepsOfAUniformFluid) {
  Case description = read({"mesh/subdivisions=8, 1", "discretization/degree=6",
                           "initial conditions/velocity=1; 0", "boundary conditions/default/type=velocity",
                           "boundary conditions/default/velocity=1; 0", "time/tolerance=1e-6"});
  const Expression wave = Expression::from_text("sin(10 * (x - t))");
  description.problem.tracers.push_back({"wave", wave, wave, wave});
  description.scheme.limits_density = false;
  EXPECT_LT(column(Simulation(description, world, log).run(), "error_wave"), 1e-4);
}

}  // namespace
}  // namespace atwood
