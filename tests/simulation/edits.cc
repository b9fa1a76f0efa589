// What a program changes in a Case takes effect, and is recorded.

#include <gtest/gtest.h>

#include <sstream>

#include "atwood/simulation/simulation.h"

namespace atwood {
namespace {

Case small_case() {
  return Case(Parameters::from_text("", {"mesh/subdivisions=2", "boundary conditions/default/type=no slip"}));
}

std::string log_of(const Case& description) {
  std::ostringstream log;
  const Simulation simulation(description, Communicator(), log);
  // Only the first rank reports.
  return Communicator().broadcast(log.str());
}

TEST(Edits, TheAutomaticStressFollowsTheViscosity) {
  Case description = small_case();
  EXPECT_NE(log_of(description).find("Stress: laplacian"), std::string::npos);
  description.problem.fluid.viscosity = Expression::from_text("1 + x");
  EXPECT_NE(log_of(description).find("Stress: symmetric"), std::string::npos);
  description.problem.fluid.symmetric_stress = false;
  EXPECT_NE(log_of(description).find("Stress: laplacian"), std::string::npos);
}

TEST(Edits, TheRecordReadsBackToThem) {
  Case description = small_case();
  EXPECT_EQ(description.as_prm(), description.parameters.as_prm(false));
  description.scheme.degree = 3;
  description.time.steps = 7;
  description.mesh.upper_corner = {0.1, 2};
  description.problem.fluid.viscosity = Expression::from_text("1 + x");
  description.output.probes = {{0, 0}, {0.1, 1}};
  description.problem.initial.density = Expression::from_function([](const auto& at) { return 1 + at.time; });

  description.time.check();
  const std::string record = description.as_prm();
  EXPECT_NE(record.find("# set density    = a C++ function"), std::string::npos) << record;
  const Case again(Parameters::from_text(record));
  again.time.check();
  EXPECT_EQ(again.scheme.degree, 3);
  EXPECT_EQ(again.time.steps, 7);
  EXPECT_EQ(again.mesh.upper_corner, Point(0.1, 2));
  EXPECT_EQ(again.problem.fluid.viscosity.scalar({{2, 0}}), 3);
  EXPECT_EQ(again.output.probes, description.output.probes);
}

}  // namespace
}  // namespace atwood
