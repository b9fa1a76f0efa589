#include "atwood/model/problem.h"

#include "../input/refusal.h"
#include "atwood/input/parameters.h"

namespace atwood {
namespace {

using Type = BoundaryCondition::Type;

const std::string channel = R"(subsection boundary conditions
  subsection INLET
    set type     = velocity
    set velocity = -nx; -ny
    set density  = 2
  end
  subsection 7
    set type = traction
  end
  subsection default
    set type = No Slip
  end
end
)";

Problem make(const std::vector<std::string>& overrides, const std::string& text = channel,
             const std::vector<std::string>& names = {"Inlet", "outlet", "wall"}) {
  const Parameters parameters = Parameters::from_text(text, overrides);
  const ProblemSettings settings(parameters.root());
  parameters.refuse_unknown();
  return make_problem(settings, names, {3, 7, -1});
}

testing::AssertionResult is_override_refused(const std::string& text, const std::vector<std::string>& parts) {
  return is_refused([&] { make({text}); }, parts);
}

TEST(Problem, DefaultsToAFluidAtRestInBothDimensions) {
  for (const std::string dimension : {"2", "3"}) {
    const Problem problem = make({"dimension=" + dimension}, "", {});
    EXPECT_EQ(problem.fluid.viscosity.scalar({}), 1);
    EXPECT_EQ(problem.initial.density.scalar({}), 1);
    EXPECT_EQ(problem.fluid.gravity, Point());
    EXPECT_TRUE(problem.fluid.body_force.is_zero() && problem.initial.velocity.is_zero());
    EXPECT_FALSE(problem.exact.velocity || problem.exact.density || problem.exact.pressure);
  }
}

TEST(Problem, StressIsSymmetricWhenTheViscosityVaries) {
  EXPECT_FALSE(make({}).fluid.symmetric_stress);
  EXPECT_TRUE(make({"fluid/viscosity=rho / 100"}).fluid.symmetric_stress);
  EXPECT_TRUE(make({"fluid/stress=symmetric"}).fluid.symmetric_stress);
  EXPECT_FALSE(make({"fluid/viscosity=1 + x", "fluid/stress=laplacian"}).fluid.symmetric_stress);
}

TEST(Problem, AnExactFieldMayBeZero) {
  const ExactSolution exact = make({"exact solution/pressure=0"}).exact;
  EXPECT_TRUE(exact.pressure && !exact.velocity);
}

TEST(Problem, RefusesConstantsThatAreNotPositive) {
  for (const std::string key :
       {"fluid/viscosity", "initial conditions/density", "boundary conditions/INLET/density"})
    EXPECT_TRUE(is_override_refused(key + "=0", {key + ": must be positive"}));
}

TEST(BoundaryConditions, GoByNameNumberOrDefault) {
  const Problem problem = make({});
  const auto &inlet = problem.boundaries[0], &outlet = problem.boundaries[1], &wall = problem.boundaries[2];
  EXPECT_EQ(inlet.data.vector({{}, 0, {-1, 0}}), Point(1, 0));
  EXPECT_EQ(inlet.density->scalar({}), 2);
  EXPECT_TRUE(outlet.type == Type::traction && outlet.data.is_zero() && !outlet.density);
  EXPECT_TRUE(wall.type == Type::velocity && wall.data.is_zero());
  EXPECT_TRUE(is_refused([&] { outlet.refuse("cause"); }, {"<text>:7: boundary conditions/7: cause"}));
  EXPECT_FALSE(problem.is_closed());
  EXPECT_TRUE(make({"boundary conditions/7/type=symmetry"}).is_closed());
}

TEST(BoundaryConditions, EachBoundaryNeedsExactlyOne) {
  const std::string listing = R"("Inlet" (3), "outlet" (7), "wall")";
  EXPECT_TRUE(is_override_refused("boundary conditions/wal/type=symmetry",
                                  {"unknown boundary", listing, "\"wall\"?"}));
  EXPECT_TRUE(is_override_refused("boundary conditions/-1/type=symmetry", {"unknown boundary"}));
  EXPECT_TRUE(is_override_refused("boundary conditions/outlet/type=symmetry", {"already", "<text>:7"}));
  EXPECT_TRUE(is_override_refused("boundary conditions/7/type=", {"<text>:7", "needs a \"type\"", listing}));
  EXPECT_TRUE(is_refused([] { make({"boundary conditions/3/type=symmetry"}, ""); },
                         {R"(no condition for "outlet", "wall")", listing}));
  EXPECT_TRUE(is_refused([] { make({}, channel, {"Inlet", "outlet", "inlet"}); }, {"more than one"}));
}

TEST(BoundaryConditions, KeysMustFitTheType) {
  for (const std::string key :
       {"default/velocity=0; 0", "default/density=1", "7/velocity=0; 0", "inlet/traction=0; 0"})
    EXPECT_TRUE(is_override_refused("boundary conditions/" + key, {"applies only"}));
}

TEST(BoundaryConditions, AMisspeltTypeIsNotAMissingOne) {
  EXPECT_TRUE(is_override_refused("boundary conditions/wall/tpye=symmetry", {"unknown key", "\"type\"?"}));
}

}  // namespace
}  // namespace atwood
