#include "atwood/evolution/flow_evolution.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/data/fingerprint.h"
#include "atwood/evolution/advice.h"
#include "atwood/evolution/criteria.h"
#include "atwood/evolution/scales.h"
#include "atwood/evolution/state_checks.h"
#include "atwood/implicit/consistent_start.h"
#include "atwood/input/text.h"

namespace atwood {
FlowEvolution::FlowEvolution(DiscreteProblem& flow, const TimeSettings& time, const SolverSettings& solver,
                             Notices& notices, const Corrector::Factory& make_corrector, Legacy legacy)
    : flow_(flow),
      time_(time),
      notices_(notices),
      system_(make_corrector(flow.equations(), solver), solver, notices, legacy.work),
      solver_(system_, solver),
      scan_(std::move(legacy.scan)),
      repairs_(std::move(legacy.repairs)),
      has_told_of_density_(flow.recalled().has_told_of_density) {}

FlowMemory FlowEvolution::remember() const {
  FlowMemory memory = flow_.remember();
  memory.has_told_of_density = has_told_of_density_;
  return memory;
}

int FlowEvolution::n_algebraic_on_face() const {
  return atwood::n_algebraic_on_face(space().layout(), flow_.model().options);
}

State FlowEvolution::find_rate(double time, double step, double tolerance) {
  return make_consistent(system_, solver_, time, step, tolerance, state());
}

void FlowEvolution::refit_rate(double time, double step, State& rate) {
  refit_field_rates(system_, time, step, state(), rate);
}

void FlowEvolution::fit_to_mesh(double time, double step, double stage_step, State& rate) {
  refit_rate(time, step, rate);
  if (!has_motion(space(), state()))
    return;
  refit_velocity(system_, time, stage_step, state(), rate);
  refit_rate(time, step, rate);
}

double FlowEvolution::project(double time) {
  flow_.ranges().end_step(state());
  Limiting& limiting = flow_.limiting();
  const double change = limiting.apply(time, state());
  const std::vector<double> restored = system_.take_restored();
  repairs_.resize(restored.size());
  for (int field = 0; field < static_cast<int>(restored.size()); ++field) {
    repairs_[field].add(limiting.repairs()[field]);
    repairs_[field].restored += restored[field];
  }
  return change;
}

bool FlowEvolution::prepare_step(Interval times, double step) {
  constexpr double top_speed = 100;  // Over the typical one. A source is bounded for velocities up to this.
  system_.take_restored();           // That of a rejected step.
  const bool was_tempered = flow_.model().ranges.is_tempered;
  flow_.ranges().begin_step(
      state(), times, step,
      top_speed * std::max(flow_.model().scales.velocity, space().norms(state()).velocity));
  if (flow_.model().ranges.is_tempered == was_tempered)
    return false;
  notices_.add(concatenate(
      "From t = ", times[0], flow_.problem().fluid.density ? " the scalars make" : " the inflow makes",
      " the densities differ more than tenfold, so the inertia changes from skew-symmetric to tempered."));
  return true;
}

void FlowEvolution::check(double time) {
  if (const std::optional<std::string> overflow = find_overflow(flow_, time))
    throw SolveError(*overflow + advice());

  const std::optional<std::string> vacuum = find_vacuum(flow_, time);
  if (!vacuum)
    return;
  if (!flow_.model().options.reference_density)
    throw SolveError(*vacuum + (flow_.model().traits(0).is_open_ended
                                    ? ": a source or a flux has taken it beyond where the model holds."
                                    : ": the mesh does not resolve it there. Set `discretization/limiter = "
                                      "bounds`, or refine the mesh."));
  if (!std::exchange(has_told_of_density_, true))
    notices_.add(*vacuum + ". Only the weight sees it, so the run goes on.");
}

void FlowEvolution::review(double time) {
  if (!space().has_open_boundary())
    return;
  const Data data = flow_.equations().evaluate(time, state());
  openings_ =
      flow_.equations().backflow().examine(time, state(), *data.parts().boundaries, *data.parts().viscosity);
}

void FlowEvolution::report() {
  for (const int boundary : openings_.disturbed_inlets)
    if (reported_inlets_.insert(boundary).second)
      notices_.add(
          "Fluid enters through " + quote(space().mesh().boundary_names()[boundary]) +
          " in a flow that is not parallel, and meets a drag. The result depends on this model of the "
          "outside; see whether it changes with that boundary further away, or on a finer mesh.");
}

const DataScan& FlowEvolution::scan() {
  if (!scan_) {
    const Model& model = flow_.model();
    const TypicalArguments low(space(), model.ranges, model.scales.velocity, 0);
    const TypicalArguments high(space(), model.ranges, model.scales.velocity, 1);
    scan_ = std::make_shared<DataScan>(
        scan_data(space().mesh(), flow_.problem(), time_.end_time, time_.tolerance, {low.get(), high.get()}));
  }
  return *scan_;
}

// The time in which the velocity scale crosses part of a typical cell.
double FlowEvolution::first_step() const {
  const FlowScales& scales = flow_.model().scales;
  return (space().mesh().shape().is_simplex ? 0.14 : 0.2) * typical_cell_size(space(), scales) /
         scales.velocity;
}

double FlowEvolution::reaction_rate(double time, const State& state) {
  system_.corrector().linearize(Unknowns::all, time, state);
  const Linearization& slopes = system_.corrector().linearization();
  const Model& model = flow_.model();
  double rate = slopes.force.gains.empty()
                    ? 0
                    : slopes.force.gains[0] / model.options.reference_density.value_or(model.range(0)[0]);
  for (std::size_t field = 0; field < slopes.sources.size(); ++field)
    if (!slopes.sources[field].gains.empty())
      rate = std::max(rate, slopes.sources[field].gains[1 + field]);
  return rate;
}

// Serrin's energy method: the shear, for which the Courant rate stands in, against the slowest viscous decay.
double FlowEvolution::instability_rate(double time) {
  const Model& model = flow_.model();
  const double viscosity = flow_.equations().evaluate(time, state()).parts().viscosity->least /
                           model.options.reference_density.value_or(model.range(0)[1]);
  return std::max(0., courant_rate() - viscosity * std::pow(2 * M_PI / model.scales.length, 2));
}

double FlowEvolution::damping_rate(double time, const State& state) {
  return system_.corrector().measures(flow_.equations().evaluate(time, state), state).damping_rate();
}

// At a large contrast the limiter changes the light fluid's mass too much for them.
bool FlowEvolution::jacobians_survive_projection() const {
  return flow_.model().options.is_skew_symmetric && !flow_.model().ranges.is_tempered;
}

PerField FlowEvolution::error_norms(const State& error, const State& solution) const {
  return flow_error_norms(space(), flow_.model(), error, solution);
}

PerField FlowEvolution::allowed_errors(const State& solution, const Motion& motion) {
  return flow_allowed_errors(flow_.equations(), system_.corrector().linearization(), time_,
                             scan().least_supplies, solution, motion);
}

Evolution::TimeScales FlowEvolution::time_scales() {
  return flow_time_scales(space(), flow_.model(), flow_.equations().evaluate(0, state()), state());
}

Evolution::Steadiness FlowEvolution::judge(const SteadyStep& step) {
  return flow_steadiness(flow_.equations(), flow_.equations().evaluate(0, state()), step);
}

std::string FlowEvolution::advice() const {
  return flow_advice(flow_, openings_);
}

double FlowEvolution::fingerprint(Interval times) {
  Equations& equations = flow_.equations();
  const std::vector<Data> data{equations.evaluate(times[0], state()), equations.evaluate(times[1], state())};
  return atwood::fingerprint(space(), flow_.model(), flow_.problem().fluid.mean_velocity.has_value(), data,
                             state());
}
}  // namespace atwood
