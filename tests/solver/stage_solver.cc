#include <gtest/gtest.h>

#include "logistic.h"

namespace atwood {
namespace {

struct SolvedLogistic {
  explicit SolvedLogistic(const Overrides& overrides = {})
      : settings(Parameters::from_text("", overrides).root()) {}

  std::optional<double> solve(double from, double step) {
    const State base = system.with(from);
    State state = base;
    return solver.solve({0, step, base}, {1e-11, 0}, state) ? std::optional(system.y(state)) : std::nullopt;
  }

  Logistic system;
  SolverSettings settings;
  StageSolver solver{system, settings};
};

double logistic_stage(double from, double step) {
  return (step - 1 + std::sqrt((1 - step) * (1 - step) + 4 * step * from)) / (2 * step);
}

TEST(StageSolver, KeepsItsJacobiansUntilTheStepChanges) {
  SolvedLogistic sample;
  for (const double from : {0.2, 0.21, 0.22})
    EXPECT_NEAR(sample.solve(from, 0.1).value(), logistic_stage(from, 0.1), 1e-12);
  EXPECT_EQ(sample.solver.work().jacobians, 1);
  EXPECT_NEAR(sample.solve(0.2, 0.3).value(), logistic_stage(0.2, 0.3), 1e-12);
  EXPECT_EQ(sample.solver.work().jacobians, 2);
}

TEST(StageSolver, NewtonRenewsThemInEveryIteration) {
  SolvedLogistic sample({"solver/nonlinear=newton"});
  EXPECT_NEAR(sample.solve(0.2, 0.5).value(), logistic_stage(0.2, 0.5), 1e-12);
  EXPECT_EQ(sample.solver.work().jacobians, sample.solver.work().nonlinear_iterations);
}

TEST(StageSolver, FailsWhereThereIsNoSolution) {
  SolvedLogistic sample;
  EXPECT_FALSE(sample.solve(-2, 0.5));
  EXPECT_EQ(sample.system.jacobian_step(), 0);
  EXPECT_NE(sample.solver.advice().find("diverged"), std::string::npos);
}

TEST(StageSolver, NamesTheIterationLimitThatItReaches) {
  SolvedLogistic sample({"solver/iteration limit=2"});
  EXPECT_FALSE(sample.solve(0.2, 0.5));
  EXPECT_NE(sample.solver.advice().find("`solver/iteration limit`, 2"), std::string::npos);
}

TEST(Anderson, SolvesALinearProblemOnWhichThePlainIterationDiverges) {
  const Logistic system;
  Anderson anderson(system.space(), 1);
  State state = system.with(0);
  for (int iteration = 0; iteration < 2; ++iteration) {
    anderson.advance(state, [&](State& result) { result = system.with(8 - 3 * system.y(result)); });
    anderson.mix(system.scales(), state);
  }
  EXPECT_NEAR(system.y(state), 2, 1e-8);
}

}  // namespace
}  // namespace atwood
