#pragma once

#include "atwood/solver/stage_solver.h"

#include "../support/sample_space.h"

namespace atwood {
/// y' = y (1 - y) in each cell, as the transported field at degree 0: an ImplicitSystem that has nothing to
/// do with flow.
class Logistic : public ImplicitSystem {
 public:
  const Space& space() const override { return space_; }
  PerField scales() const override { return PerField(1., 2); }
  std::unique_ptr<StageEquations> pose(const Stage& stage, const State& /*guess*/) override {
    return std::make_unique<OneStage>(*this, stage);
  }
  double jacobian_step() const override { return jacobian_step_; }
  void discard_jacobians() override { jacobian_step_ = 0; }
  double jacobian_cost() const override { return 10; }
  bool solves_directly() const override { return true; }
  const Work& work() const override { return work_; }

  double y(const State& state) const { return state.cells(0)[space_.layout().cell_density.first][0]; }
  State with(double value) const {
    State state = space_.make_state();
    state.cells(0)[space_.layout().cell_density.first] = value;
    return state;
  }

 private:
  class OneStage : public StageEquations {
   public:
    OneStage(Logistic& system, const Stage& stage) : system_(system), stage_(stage) {}

    std::optional<RoundOff> prepare(State& /*guess*/, bool /*jacobians_are_due*/) override { return {}; }
    bool correct(State& state, bool renews_jacobians, double /*reduction*/) override {
      const double y = system_.y(state);
      if (renews_jacobians) {
        system_.jacobian_ = 1 / stage_.step - 1 + 2 * y;
        system_.jacobian_step_ = stage_.step;
        ++system_.work_.jacobians;
      }
      ++system_.work_.nonlinear_iterations;
      state =
          system_.with(y - ((y - system_.y(stage_.base)) / stage_.step - y * (1 - y)) / system_.jacobian_);
      return true;
    }
    Allowance allowance(const Accuracy& accuracy, const State& /*state*/, const PerField& /*size*/,
                        const PerField& change) const override {
      const PerField round_off(1e-15, 2), one(1., 2);
      return {accuracy.of_change * change + round_off, {round_off, round_off}, one, one};
    }
    bool is_nearly_linear(const State& /*state*/) const override { return false; }
    double algebraic_update(const State& /*result*/, const State& /*iterate*/,
                            const Allowance& /*allowance*/) const override {
      return 0;
    }
    bool may_overshoot(const State& /*state*/) const override { return false; }
    void reset_algebraic(State& /*state*/) const override {}
    void complete(State& /*solution*/) override {}
    void abandon() override {}

   private:
    Logistic& system_;
    Stage stage_;
  };

  SampleMesh sample_{{"mesh/subdivisions=1"}, 0};
  Space space_{sample_.mesh, 0};
  double jacobian_ = 0, jacobian_step_ = 0;
  Work work_;
};
}  // namespace atwood
