#include <gtest/gtest.h>

#include <cmath>

#include "atwood/input/parameters.h"
#include "atwood/time/step_control.h"
#include "atwood/time/tableau.h"

namespace atwood {
namespace {

/// Of y' = y^2 from y(0) = 1, whose solution is 1 / (1 - t): the errors of one step and of its embedded
/// method.
std::array<double, 2> step_errors(const Tableau& tableau, double step) {
  std::vector<double> rates{1};
  double value = 1;
  for (int i = 1; i < tableau.n_stages(); ++i) {
    double base = 1;
    for (int j = 0; j < i; ++j)
      base += step * tableau.rows[i][j] * rates[j];
    value = 2 * base / (1 + std::sqrt(1 - 4 * tableau.diagonal() * step * base));
    rates.push_back(value * value);
  }
  double embedded = 1;
  for (int j = 0; j < tableau.n_stages(); ++j)
    embedded += step * tableau.embedded_weights[j] * rates[j];
  return {value - 1 / (1 - step), embedded - 1 / (1 - step)};
}

void expect_orders(const Tableau& tableau, double order, double embedded_order) {
  const auto coarse = step_errors(tableau, 0.02);
  const auto fine = step_errors(tableau, 0.01);
  EXPECT_NEAR(std::log2(coarse[0] / fine[0]), order + 1, 0.1);
  EXPECT_NEAR(std::log2(coarse[1] / fine[1]), embedded_order + 1, 0.1);
}

TEST(Tableau, HasItsOrders) {
  expect_orders(Tableau::tr_bdf2(), 2, 3);
  expect_orders(Tableau::esdirk64(), 4, 3);
}

TimeSettings time_settings(const std::vector<std::string>& overrides) {
  return TimeSettings(Parameters::from_text("", overrides).root());
}

TEST(StepControl, UniformStepsEndExactly) {
  const TimeSettings settings = time_settings({"time/end time=0.7", "time/steps=1000"});
  StepControl control(settings, 0, 3, 1);
  int steps = 0;
  double time = 0;
  for (; time < 0.7; ++steps) {
    const double end = control.step_end(time, 0);
    ASSERT_NEAR(end - time, 7e-4, 1e-15);
    ASSERT_TRUE(control.judge(end - time, 0));
    time = end;
  }
  EXPECT_EQ(steps, 1000);
  EXPECT_EQ(time, 0.7);
}

TEST(StepControl, AdaptiveStepsLandOnOutputTimesWithoutSlivers) {
  const TimeSettings settings = time_settings({"time/end time=0.9", "time/largest step=0.099"});
  StepControl control(settings, 0.3, 3, 1);
  for (int step = 0; step < 12; ++step)
    EXPECT_NEAR(control.step_end(0.075 * step, 0), 0.075 * (step + 1), 1e-15);
  EXPECT_EQ(control.step_end(0.825, 0), 0.9);
}

TEST(StepControl, ObeysTheCourantNumber) {
  const TimeSettings settings = time_settings({"time/largest courant number=0.5"});
  EXPECT_DOUBLE_EQ(StepControl(settings, 0, 3, 1).step_end(0, 10), 0.05);
}

TEST(StepControl, HalvesAFailedUniformStepAndGivesUpAtLast) {
  const TimeSettings settings = time_settings({"time/steps=10"});
  StepControl control(settings, 0, 3, 1);
  control.report_failure(0.1);
  EXPECT_DOUBLE_EQ(control.step_end(0, 0), 0.05);
  EXPECT_DOUBLE_EQ(control.step_end(0.05, 0), 0.1);
  EXPECT_FALSE(control.is_hopeless());
  control.report_failure(1e-4);
  EXPECT_TRUE(control.is_hopeless());
}

}  // namespace
}  // namespace atwood
