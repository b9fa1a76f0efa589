#pragma once

#include "atwood/time/integrator.h"

namespace atwood {

/// Finds a steady state by ever longer backward Euler steps, each solved roughly. They stay finite, because
/// nothing else determines the density on closed streamlines.
class SteadyContinuation : public Integrator {
 public:
  SteadyContinuation(Flow& flow, const SolverSettings& settings);

  void start() override;
  void advance() override;
  bool is_finished() const override { return is_steady_; }
  const State& rate() const override { return rate_; }
  Numbers save() const override;
  void resume(const Numbers& numbers, const State& rate) override;

 private:
  /// The time in which the flow crosses the domain.
  double crossing_time() const;
  /// The time in which the slowest diffusion does; zero without any.
  double diffusion_time() const;
  bool is_negligible(const PerField& change, const PerField& size, double crossing) const;
  [[noreturn]] void give_up(const Point& place) const;

  double step_;
  bool seems_steady_ = false;  ///< By the last step, which may have been solved too loosely to tell.
  bool is_steady_ = false;
  State next_;
  State rate_;
};

}  // namespace atwood
