#include "atwood/time/integrator.h"

#include "atwood/time/esdirk.h"
#include "atwood/time/steady_continuation.h"

namespace atwood {

std::unique_ptr<Integrator> Integrator::make(Flow& flow, const TimeSettings& time,
                                             const SolverSettings& solver, double output_interval) {
  if (time.is_steady())
    return std::make_unique<SteadyContinuation>(flow, solver);
  return std::make_unique<Esdirk>(flow, time, solver, output_interval);
}

std::unique_ptr<Integrator> Integrator::inherit(Flow& flow, const TimeSettings& time,
                                                const SolverSettings& solver, double output_interval,
                                                const Legacy& legacy, const State& rate) {
  std::unique_ptr<Integrator> heir =
      time.is_steady() ? make(flow, time, solver, output_interval)
                       : std::make_unique<Esdirk>(flow, time, solver, output_interval, legacy.schedule);
  heir->solver_.count_from(legacy.work);
  flow.limit(time.is_steady() ? 0 : legacy.numbers.at("time"));
  heir->settle(legacy.numbers, rate);
  return heir;
}

Integrator::Integrator(Flow& flow, const SolverSettings& settings)
    : flow_(flow), solver_(flow.discretization(), flow.data(), settings) {}

std::vector<std::string> Integrator::take_notices() {
  if (solver_.corrector().has_fallen_back() && !std::exchange(has_told_of_fallback_, true))
    flow_.notify(std::string("Multigrid is slow ") +
                 (flow_.discretization().formulation().has_drag ? "with this drag" : "on these thin cells") +
                 ", so the flow's systems are factorised from here on.");
  return flow_.take_notices();
}

Integrator::Numbers Integrator::save() const {
  Numbers numbers = flow_.save();
  numbers.insert({{"step", progress_.step},
                  {"time", progress_.time},
                  {"time step", progress_.time_step},
                  {"rejected steps", progress_.rejected_steps}});
  return numbers;
}

void Integrator::resume(const Numbers& numbers, const State& /*rate*/) {
  progress_ = {static_cast<int>(numbers.at("step")), numbers.at("time"), numbers.at("time step"),
               static_cast<int>(numbers.at("rejected steps"))};
}

}  // namespace atwood
