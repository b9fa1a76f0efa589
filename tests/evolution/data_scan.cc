#include <gtest/gtest.h>

#include "../support/sample_model.h"
#include "atwood/evolution/data_scan.h"

namespace atwood {
namespace {

/// Over ten units of time.
struct ScheduledForce {
  explicit ScheduledForce(const Expression& force)
      : schedule(scan_data(sample.mesh, with(force), 10, 1e-4, {}).schedule) {}
  explicit ScheduledForce(const std::string& text) : ScheduledForce(Expression::from_text(text)) {}

  const Problem& with(const Expression& force) {
    sample.problem.fluid.body_force = force;
    return sample.problem;
  }
  std::vector<double> times() const {
    std::vector<double> result;
    for (const Schedule::Break& one : schedule.breaks())
      result.push_back(one.time);
    return result;
  }
  /// Whether steps that are as long as allowed end within this span.
  bool ends_a_step_within(Interval span) const {
    double time = 0;
    while (time < span[0])
      time += schedule.longest_step(time, std::min(schedule.next_break(time), 10.) - time);
    return time <= span[1];
  }

  SampleModel sample{graded_box({2, false}), 0};
  Schedule schedule;
};

TEST(Schedule, FindsJumpsAndKinksAtTheirRoundTimes) {
  const std::pair<std::string, std::vector<double>> cases[] = {
      {"sin(5 * t) * x + exp(-t)", {}},
      {"tanh(1e4 * (t - 3))", {}},
      {"x * (t > 0)", {0}},
      {"1000 + min(1, max(0, t - 1.3))", {1.3, 2.3}},
      {"sqrt(max(0, t - 7))", {7}},
      {"if(t > 6 & t <= 6.0000001 & x < 0.01, 1, 0)", {6, 6.0000001}},
      {"floor(t / 4 + 0 * y)", {4, 8}}};
  for (const auto& [text, times] : cases)
    EXPECT_EQ(ScheduledForce(text).times(), times) << text;
}

TEST(Schedule, BracketsAJump) {
  const ScheduledForce force("t >= pi");
  const Schedule::Break* found = force.schedule.break_at(M_PI);
  ASSERT_NE(found, nullptr);
  EXPECT_LT(found->before, M_PI);
  EXPECT_GE(found->after, M_PI);
  EXPECT_LT(found->after - found->before, 1e-11);
}

TEST(Schedule, NoStepPassesOverAPulseOfATenThousandthOfTheRun) {
  std::mt19937 generator(1);
  for (int trial = 0; trial < 12; ++trial) {
    const double start = std::uniform_real_distribution(0., 9.)(generator);
    const ScheduledForce force(Expression::from_function([&](const Expression::Arguments& at) {
      const double phase = (at.time - start - 5e-4) / 5e-4;
      const double pulse = trial % 2 == 0 ? std::exp(-4 * phase * phase) : std::abs(phase) < 1 ? 1 : 0;
      return std::sin(at.time) + (at.position[1] > 0.8 ? 0.1 * pulse : 0);
    }));
    EXPECT_TRUE(force.ends_a_step_within({start - 1e-9, start + 1e-3})) << start;
  }
}

TEST(Schedule, FollowsATravellingPulseWithoutLanding) {
  const ScheduledForce force("abs(x + 0.37 * y - t) < 0.01");
  EXPECT_TRUE(force.times().empty());
  EXPECT_NEAR(force.schedule.tightest_limit().second, 0.02, 1e-9);
  EXPECT_EQ(force.schedule.longest_step(2, 8), 8);
}

}  // namespace
}  // namespace atwood
