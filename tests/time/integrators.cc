// The integrators know no physics, so they solve an ordinary differential equation as well.

#include <gtest/gtest.h>

#include "atwood/time/integrator.h"

#include "../solver/logistic.h"

namespace atwood {
namespace {

/// From y = 0.1.
class Growth final : public Evolution {
 public:
  explicit Growth(const Overrides& overrides)
      : parameters_(Parameters::from_text("", Overrides{"solver/tolerance=1e-12"} + overrides)) {}

  std::unique_ptr<Integrator> integrator() { return Integrator::make(*this, time_, notices_, 0); }
  double y() const { return system_.y(state_); }
  double error() const { return std::abs(y() - 1 / (1 + 9 * std::exp(-time_.end_time))); }

  const Space& space() const override { return system_.space(); }
  State& state() override { return state_; }
  int n_algebraic_on_face() const override { return 0; }
  StageSolver& stage_solver() override { return solver_; }
  State find_rate(double /*time*/, double /*step*/, double /*tolerance*/) override {
    return system_.with(y() * (1 - y()));
  }
  void refit_rate(double /*time*/, double /*step*/, State& /*rate*/) override {}
  void fit_to_mesh(double /*time*/, double /*step*/, double /*stage_step*/, State& /*rate*/) override {}
  bool prepare_step(Interval /*times*/, double /*step*/) override { return false; }
  double project(double /*time*/) override { return 0; }
  void check(double /*time*/) override {}
  void review(double /*time*/) override {}
  void report() override {}
  const Schedule& schedule() override { return schedule_; }
  double first_step() const override { return 0.01; }
  double instability_rate(double /*time*/) override { return 0; }
  double courant_rate() const override { return 0; }
  double damping_rate(double /*time*/, const State& /*state*/) override { return 0; }
  bool jacobians_survive_projection() const override { return true; }
  PerField error_norms(const State& error, const State& /*solution*/) const override {
    return space().field_norms(error);
  }
  double reaction_rate(double /*time*/, const State& /*state*/) override { return 1; }
  PerField allowed_errors(const State& /*solution*/, const Motion& /*motion*/) override {
    return time_.tolerance * scales();
  }
  TimeScales time_scales() override { return {1, 1, 0}; }
  Steadiness judge(const SteadyStep& step) override { return {step.change[1] <= step.tolerance, false}; }
  PerField scales() const override { return system_.scales(); }
  std::string advice() const override { return ""; }
  double fingerprint(Interval /*times*/) override { return 1; }

 private:
  Parameters parameters_;
  TimeSettings time_{parameters_.root()};
  SolverSettings solver_settings_{parameters_.root()};
  Logistic system_;
  StageSolver solver_{system_, solver_settings_};
  Schedule schedule_{time_.end_time};
  Notices notices_;
  State state_ = system_.with(0.1);
};

void finish(Integrator& integrator) {
  while (!integrator.is_finished())
    integrator.advance();
}

double error_of(const Overrides& overrides) {
  Growth growth(Overrides{"time/end time=4"} + overrides);
  const auto integrator = growth.integrator();
  integrator->start();
  finish(*integrator);
  return growth.error();
}

TEST(Esdirk, HasItsOrders) {
  for (const auto& [scheme, order] :
       {std::pair("time/scheme=tr-bdf2", 2), std::pair("time/scheme=esdirk64", 4)})
    EXPECT_NEAR(std::log2(error_of({scheme, "time/steps=32"}) / error_of({scheme, "time/steps=64"})), order,
                0.15);
}

TEST(Esdirk, AdaptiveStepsMeetTheirTolerance) {
  EXPECT_LT(error_of({"time/tolerance=1e-5"}), 1e-5);
  EXPECT_LT(error_of({"time/tolerance=1e-9"}), 1e-9);
}

TEST(Esdirk, GoesOnFromItsMemoryAsIfItHadNotStopped) {
  Growth whole({"time/end time=4"}), resumed({"time/end time=4"});
  const auto first = whole.integrator(), second = resumed.integrator();
  first->start();
  for (int step = 0; step < 4; ++step)
    first->advance();
  resumed.state() = whole.state();
  second->resume(first->remember(), first->rate());
  finish(*first);
  finish(*second);
  EXPECT_EQ(second->progress().step, first->progress().step);
  EXPECT_NEAR(resumed.y(), whole.y(), 1e-11);
}

TEST(SteadyContinuation, FindsTheStableEquilibrium) {
  Growth growth({"time/scheme=steady"});
  growth.state().cells(0)[growth.space().layout().cell_density.first] = 0.7;
  const auto integrator = growth.integrator();
  integrator->start();
  finish(*integrator);
  EXPECT_NEAR(growth.y(), 1, 1e-12);
}

}  // namespace
}  // namespace atwood
