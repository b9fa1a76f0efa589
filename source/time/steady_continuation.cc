#include "atwood/time/steady_continuation.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/solver/cell_measures.h"
#include "atwood/solver/consistent_start.h"
#include "atwood/time/advice.h"

namespace atwood {
namespace {

// Steps, in crossing times.
constexpr double starting_step = 0.03;
constexpr double shortest_step = 1e-6;
constexpr double convincing_step = 100;
constexpr double longest_step = 1e4;

constexpr int most_steps = 500;
/// Of a field's range, in one step.
constexpr double largest_creep = 1e-3;
/// How much a long step may amplify round-off, or the density's creep.
constexpr double noise_margin = 100;

}  // namespace

SteadyContinuation::SteadyContinuation(Flow& flow, const SolverSettings& settings)
    : Integrator(flow, settings),
      step_(starting_step * flow.discretization().formulation().scales.length /
            flow.discretization().formulation().scales.velocity) {}

double SteadyContinuation::crossing_time() const {
  const Scales& scales = flow_.discretization().formulation().scales;
  const double speed = flow_.discretization().norms(flow_.state()).velocity;
  return scales.length / (speed > 1e-9 * scales.velocity ? speed : scales.velocity);
}

double SteadyContinuation::diffusion_time() const {
  const Formulation& form = flow_.discretization().formulation();
  double time = 0;
  for (const Formulation::Field& field : form.fields)
    if (field.is_solved_for() && field.least_diffusivity > 0)
      time = std::max(time, std::pow(form.scales.length / M_PI, 2) / field.least_diffusivity);
  return time;
}

void SteadyContinuation::start() {
  flow_.check_state(0);
  rate_ = make_consistent(flow_.discretization(), solver_, step_, flow_.state());
  flow_.limit();
}

void SteadyContinuation::advance() {
  const Discretization& discretization = flow_.discretization();
  const double tolerance = solver_.settings().tolerance;
  flow_.take_in_inflow({0, 0});
  const double crossing = crossing_time();
  const Scales& scales = discretization.formulation().scales;
  State& state = flow_.state();
  int iterations = 0;
  for (;; ++progress_.rejected_steps, step_ /= 4) {
    const int before = work().nonlinear_iterations;
    next_ = state;
    const bool converged = solver_.solve({0, step_, state}, {0.01, 0.01 * tolerance, seems_steady_}, next_);
    iterations = work().nonlinear_iterations - before;
    if (converged)
      break;
    if (step_ < shortest_step * scales.length / scales.velocity)
      give_up(solver_.place_of_trouble());
  }

  std::swap(state, next_);
  flow_.limit();
  progress_ = {progress_.step + 1, progress_.time + step_, step_, progress_.rejected_steps};
  flow_.check_state(progress_.time);

  rate_.assign({{1, &state}, {-1, &next_}});
  const auto change = discretization.field_norms(rate_);
  const auto size = discretization.field_norms(state);
  const bool was_strict = seems_steady_;
  seems_steady_ = !flow_.watch_openings(progress_.time) &&
                  step_ >= std::max(convincing_step * crossing, diffusion_time()) &&
                  is_negligible(change, size, crossing);
  is_steady_ = was_strict && seems_steady_;
  if (is_steady_)
    flow_.report_drag();
  if (!is_steady_ && progress_.step >= most_steps)
    give_up(place_of_largest(discretization, rate_, size));
  rate_.assign({{1 / step_, &rate_}});
  // A velocity that is only round-off takes many iterations, whatever the step.
  const bool is_still = size[0] <= noise_margin * solver_.round_off()[0];
  step_ = std::min(step_ * (iterations <= 6 || is_still ? 5
                            : iterations <= 12          ? 2
                                                        : 1),
                   std::max(longest_step * crossing, convincing_step * diffusion_time()));
}

bool SteadyContinuation::is_negligible(const PerField& change, const PerField& size, double crossing) const {
  const Mesh& mesh = flow_.discretization().mesh();
  const Scales& scales = flow_.discretization().formulation().scales;
  const double tolerance = solver_.settings().tolerance;
  const PerField noise = noise_margin * solver_.round_off();
  const PerField contrasts = field_contrasts(flow_.discretization());

  // Layers that do not mix still creep, through the floor on the upwind speed, and the velocity follows them.
  const double cell_size = scales.length / std::pow(mesh.n_global_cells(), 1. / mesh.dimension());
  const double creep = step_ * (tolerance / crossing + 2 * speed_floor * scales.velocity / cell_size);
  double creeping_share = 0;
  for (int i = 1; i < static_cast<int>(change.size()); ++i) {
    const Formulation::Field& field = flow_.discretization().formulation().fields[i - 1];
    const bool creeps = field.least_diffusivity == 0 && !field.is_derived;
    if (!field.is_derived &&
        !(change[i] <= (creeps ? std::min(creep, largest_creep) : tolerance) * contrasts[i] + noise[i]))
      return false;
    if (creeps && flow_.problem().acts_on_flow(i - 1) && size[i] > 0)
      creeping_share = std::max(creeping_share, change[i] / size[i]);
  }
  return change[0] <= (tolerance + noise_margin * creeping_share) * size[0] + noise[0];
}

void SteadyContinuation::give_up(const Point& place) const {
  throw SolveError(concatenate(
      "No steady state is found: after ", progress_.step, " steps, at pseudo-time t = ", progress_.time,
      ", the flow still changes most near ", to_string(place, flow_.discretization().mesh().dimension()),
      ". It may have none: run it with a time scheme. Or refine the mesh there, or raise "
      "`solver/tolerance`.",
      flow_advice(flow_)));
}

Integrator::Numbers SteadyContinuation::save() const {
  Numbers numbers = Integrator::save();
  numbers["pseudo-time step"] = step_;
  return numbers;
}

void SteadyContinuation::resume(const Numbers& numbers, const State& rate) {
  if (numbers.count("pseudo-time step") == 0)
    throw InputError("The checkpoint is from a run in time, but `time/scheme` is `steady`.");
  Integrator::resume(numbers, rate);
  step_ = numbers.at("pseudo-time step");
  rate_ = rate;
  seems_steady_ = true;  // If the run had ended, one step will confirm it.
}

}  // namespace atwood
