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

/// By which a step may be longer than the last.
constexpr double largest_factor = 5;

/// Since the start, a resume or a change of mesh.
constexpr int most_steps = 500;

/// How much a long step may amplify round-off.
constexpr double noise_margin = 100;

}  // namespace

SteadyContinuation::SteadyContinuation(Evolution& evolution)
    : Integrator(evolution),
      solver_(evolution.stage_solver()),
      change_(evolution.space().make_cell_state()) {}

void SteadyContinuation::start() {
  evolution_.check(0);
  // Growth shows only in steps that follow it.
  step_ = std::min(starting_step * evolution_.time_scales().nominal,
                   1 / (largest_factor * evolution_.reaction_rate(0, evolution_.state())));
  rate_ = evolution_.find_rate(0, step_, solver_.settings().tolerance);
  evolution_.project(0);
}

bool SteadyContinuation::solve_step() {
  evolution_.prepare_step({0, 0}, step_);
  next_ = evolution_.state();
  if (!solver_.solve({0, step_, evolution_.state()},
                     {0.01, 0.01 * solver_.settings().tolerance, seems_steady_}, next_))
    return false;
  change_.assign({{1, &next_}, {-1, &evolution_.state()}});
  return true;
}

// For a mode that grows at the rate s, the last rate is (1 - s step) times the new one.
double SteadyContinuation::growth() const {
  const Space& space = evolution_.space();
  const std::vector<PerField> products = space.field_products(change_, {&change_, &rate_});
  const PerField last_change = step_ * space.field_norms(rate_);
  const PerField noise =
      noise_margin * solver_.round_off() + solver_.settings().tolerance * space.field_norms(next_);
  double fastest = 0;
  for (std::size_t i = 0; i < noise.size(); ++i) {
    // What the step has damped more than any mode within its reach, or has turned, tells nothing of a mode.
    const double change = std::sqrt(products[0][i]);
    const double along = step_ * products[1][i] / change;
    if (change > noise[i] && last_change[i] < largest_factor * change && std::abs(along) > last_change[i] / 2)
      fastest = std::max(fastest, 1 - along / change);
  }
  return fastest;
}

bool SteadyContinuation::advance(const std::function<bool()>& should_stop) {
  const Space& space = evolution_.space();
  State& state = evolution_.state();

  const Evolution::TimeScales times = evolution_.time_scales();

  // A step that outlasts a growing mode turns it over and damps it, and so finds an unstable state.
  const double first_try = step_;
  int iterations = 0;
  double grown = 0;
  for (bool has_turned = false;;) {
    const int before = solver_.work().nonlinear_iterations;
    const bool has_converged = solve_step();
    iterations = solver_.work().nonlinear_iterations - before;
    grown = has_converged ? growth() : 0;
    if (has_converged && (grown < 1 || std::exchange(has_turned, true)))
      break;
    if (!has_converged && step_ < shortest_step * std::min(times.nominal, first_try))
      give_up(solver_.place_of_trouble());
    step_ /= has_converged ? 2 * grown : 4;
    ++progress_.rejected_steps;
    if (should_stop())
      return false;
  }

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
  evolution_.review(0);
  seems_steady_ = step_ >= std::max(convincing_step * times.transport, times.diffusion) && is_negligible;
  is_steady_ = was_strict && seems_steady_;
  if (is_steady_)
    evolution_.report();
  if (!is_steady_ && progress_.step >= first_step_ + most_steps)
    give_up(place_of_largest(space, rate_, taken.size));
  rate_.assign({{1 / step_, &rate_}});

  // A state that is only round-off takes many iterations, whatever the step.
  const double factor = std::min(iterations <= 6 || is_still ? largest_factor
                                 : iterations <= 12          ? 2
                                                             : 1,
                                 0.5 / grown);
  step_ =
      std::min(factor * step_, std::max(longest_step * times.transport, convincing_step * times.diffusion));
  return true;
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
  first_step_ = progress_.step;
  step_ = own->step;
  rate_ = rate;
  seems_steady_ = true;  // If the run had ended, one step will confirm it.
}

void SteadyContinuation::inherit(const StepperMemory& memory, const State& rate) {
  evolution_.project(0);
  resume(memory, rate);
}
}  // namespace atwood
