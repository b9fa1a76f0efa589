#include "atwood/time/steady_continuation.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/space/locate_largest.h"

namespace atwood {
namespace {

// Steps, in the Evolution's time scales.
constexpr double starting_step = 0.03;
constexpr double shortest_step = 1e-6;
constexpr double convincing_step = 100;
constexpr double longest_step = 1e4;

constexpr int most_steps = 500;

/// How much a long step may amplify round-off.
constexpr double noise_margin = 100;

}  // namespace

SteadyContinuation::SteadyContinuation(Evolution& evolution)
    : Integrator(evolution), solver_(evolution.stage_solver()) {}

void SteadyContinuation::start() {
  evolution_.check(0);
  step_ = starting_step * evolution_.time_scales().nominal;
  rate_ = evolution_.find_rate(0, step_, solver_.settings().tolerance);
  evolution_.project(0);
}

int SteadyContinuation::solve_step(double shortest) {
  const Accuracy accuracy{0.01, 0.01 * solver_.settings().tolerance, seems_steady_};
  for (;; ++progress_.rejected_steps, step_ /= 4) {
    const int before = solver_.work().nonlinear_iterations;
    next_ = evolution_.state();
    if (solver_.solve({0, step_, evolution_.state()}, accuracy, next_))
      return solver_.work().nonlinear_iterations - before;
    if (step_ < shortest)
      give_up(solver_.place_of_trouble());
  }
}

void SteadyContinuation::advance() {
  const Space& space = evolution_.space();
  State& state = evolution_.state();
  evolution_.prepare_step({0, 0});
  const Evolution::TimeScales times = evolution_.time_scales();
  const int iterations = solve_step(shortest_step * times.nominal);

  std::swap(state, next_);
  evolution_.project(0);
  progress_ = {progress_.step + 1, progress_.time + step_, step_, progress_.rejected_steps};
  evolution_.check(progress_.time);

  rate_.assign({{1, &state}, {-1, &next_}});
  const Evolution::SteadyStep taken{step_,
                                    times.transport,
                                    solver_.settings().tolerance,
                                    space.field_norms(rate_),
                                    space.field_norms(state),
                                    noise_margin * solver_.round_off()};
  const auto [is_negligible, is_still] = evolution_.judge(taken);
  const bool was_strict = seems_steady_;
  seems_steady_ = !evolution_.review(progress_.time) &&
                  step_ >= std::max(convincing_step * times.transport, times.diffusion) && is_negligible;
  is_steady_ = was_strict && seems_steady_;
  if (is_steady_)
    evolution_.report();
  if (!is_steady_ && progress_.step >= most_steps)
    give_up(place_of_largest(space, rate_, taken.size));
  rate_.assign({{1 / step_, &rate_}});

  // A state that is only round-off takes many iterations, whatever the step.
  step_ = std::min(step_ * (iterations <= 6 || is_still ? 5
                            : iterations <= 12          ? 2
                                                        : 1),
                   std::max(longest_step * times.transport, convincing_step * times.diffusion));
}

void SteadyContinuation::give_up(const Point& place) const {
  throw SolveError(concatenate(
      "No steady state is found: after ", progress_.step, " steps, at pseudo-time t = ", progress_.time,
      ", the flow still changes most near ", to_string(place, evolution_.space().mesh().dimension()),
      ". It may have none: run it with a time scheme. Or refine the mesh there, or raise `solver/tolerance`.",
      evolution_.advice()));
}

void SteadyContinuation::resume(const StepperMemory& memory, const State& rate) {
  const auto* own = std::get_if<SteadyMemory>(&memory.of_scheme);
  if (own == nullptr)
    throw InputError("The checkpoint is from a run in time, but `time/scheme` is `steady`.");
  progress_ = memory.progress;
  step_ = own->step;
  rate_ = rate;
  seems_steady_ = true;  // If the run had ended, one step will confirm it.
}

void SteadyContinuation::inherit(const StepperMemory& memory, const State& rate) {
  evolution_.project(0);
  resume(memory, rate);
}
}  // namespace atwood
