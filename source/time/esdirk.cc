#include "atwood/time/esdirk.h"

#include <iomanip>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/solver/cell_measures.h"
#include "atwood/solver/conservation.h"
#include "atwood/solver/consistent_start.h"
#include "atwood/solver/tuning.h"
#include "atwood/time/advice.h"

namespace atwood {
namespace {

/// An error that falls by less than this when the step is cut to a fifth is no error of the time scheme.
constexpr double least_fall = 0.5;
/// Steps that pass such errors must be this far apart, or else the flow is running away.
constexpr int least_steps_between_forced = 3;
/// A step is stiff if it lasts this many times as long as the quickest damping takes.
constexpr double stiff_number = 1;
/// Of a field's scale. For the velocity that is the one which crosses the domain in the whole run.
constexpr double negligible_share = 1e-12;
/// A step below this share of the first guess resolves whatever the flow does.
constexpr double tiny_step_share = 1e-4;
/// A rate that was found for a step is too rough for one that is this much shorter.
constexpr double resolved_step_share = 1e-2;
/// The limiter's change, relative to the range, below which the rates stay valid.
constexpr double negligible_limiting = 1e-6;
/// In tolerances. A step that misses by more after a change of mesh blames the last mesh's rate.
constexpr double suspect_error = 2;
/// How much the error estimate may amplify the stages' round-off.
constexpr double round_off_margin = 10;

/// The time in which the velocity scale crosses part of a typical cell.
double first_step(const Discretization& discretization) {
  const Mesh& mesh = discretization.mesh();
  const Scales& scales = discretization.formulation().scales;
  const double part = mesh.shape().is_simplex ? 0.14 : 0.2;
  return part * scales.length / (scales.velocity * std::pow(mesh.n_global_cells(), 1. / mesh.dimension()));
}

double stage_tolerance(const TimeSettings& time, const SolverSettings& solver) {
  if (time.steps || solver.tolerance != SolverSettings::unset_tolerance)
    return solver.tolerance;
  return std::min(tuning::stage_over_time_tolerance * time.tolerance, tuning::loosest_stage_tolerance);
}

std::shared_ptr<const DataSchedule> scan_data(Flow& flow, const TimeSettings& time) {
  return std::make_shared<DataSchedule>(flow.discretization().mesh(), flow.problem(), time.end_time,
                                        time.tolerance,
                                        std::array{flow.typical_arguments(0), flow.typical_arguments(1)});
}

}  // namespace

Esdirk::Esdirk(Flow& flow, const TimeSettings& time, const SolverSettings& solver, double output_interval,
               std::shared_ptr<const DataSchedule> schedule)
    : Integrator(flow, solver),
      settings_(time),
      stage_tolerance_(stage_tolerance(time, solver)),
      tableau_(time.scheme == TimeSettings::Scheme::tr_bdf2 ? Tableau::tr_bdf2() : Tableau::esdirk64()),
      schedule_(schedule ? std::move(schedule) : scan_data(flow, time)),
      control_(time, output_interval, tableau_.estimate_order, first_step(flow.discretization())),
      rates_(flow.discretization(), tableau_, stage_tolerance_),
      base_(flow.state()),
      next_(flow.state()),
      error_(flow.discretization().make_cell_state()) {
  if (!control_.is_adaptive())
    warn_of_unresolved_data();
}

void Esdirk::warn_of_unresolved_data() {
  const double step = settings_.end_time / *settings_.steps;
  const auto warn = [&](const char* what, double time) {
    flow_.notify(concatenate("The data ", what, " t = ", time, ", which uniform steps of ", step,
                             " do not follow. Leave out `time/steps`, and the steps will adapt to them."));
  };
  for (const DataSchedule::Break& one : schedule_->breaks())
    if (schedule_->break_at(std::round(one.time / step) * step) != &one)
      return warn("jump or bend at", one.time);
  if (const auto [time, longest] = schedule_->tightest_limit(); longest < step / 4)
    warn("change fast near", time);
}

void Esdirk::start() {
  flow_.check_state(0);
  flow_.take_in_inflow({just_after(0), just_after(0)});
  renew_rate();
  flow_.limit();
}

void Esdirk::renew_rate() {
  const double time = progress_.time;
  const double step = next_step_end() - time;
  const double tolerance =
      control_.is_adaptive()
          ? std::min(stage_tolerance_, tuning::share_of_time_tolerance * settings_.tolerance)
          : stage_tolerance_;
  State rate =
      make_consistent(flow_.discretization(), solver_, step, flow_.state(), just_after(time), tolerance);
  flow_.data().update(Unknowns::all, just_after(time), flow_.state());
  restore_integral_rates(flow_.discretization(), flow_.state(), step, rate);
  rates_.restart(rate, time);
  rate_is_stale_ = rate_is_inherited_ = was_limited_ = false;
  rate_step_ = step;
}

void Esdirk::advance() {
  double last_step = 0;
  double last_error = 0;
  for (bool solver_failed = false;; ++progress_.rejected_steps) {
    const double end = next_step_end();
    const double step = end - progress_.time;
    if (control_.is_hopeless() || end == progress_.time)
      give_up(step, solver_failed);
    rate_is_stale_ |= flow_.take_in_inflow({just_after(progress_.time), just_before(end)});
    if (rate_is_stale_ || step < resolved_step_share * rate_step_)
      renew_rate();

    const int n_solved = solve_stages(end);
    const bool has_all_stages = n_solved == tableau_.n_stages() - 1;
    double error = 0;
    try {
      error = has_all_stages && control_.is_adaptive() ? estimate_error(end, last_error > 0) : 0;
    } catch (const SolveError&) {  // The estimate is so large that a law of the user's fails on it.
      error = StepControl::never;
    }
    solver_failed = !has_all_stages || !std::isfinite(error);
    if (solver_failed) {
      control_.report_failure(step);
    } else if (control_.judge(step, error)) {
      return accept_step(end);
    } else if (step < tiny_step_share * first_step(flow_.discretization()) &&
               ((error > least_fall * last_error && step < 0.7 * last_step) ||
                (control_.is_hopeless() && schedule_->may_miss_jumps())) &&
               progress_.step >= last_forced_step_ + least_steps_between_forced) {
      // Data that jump at one place after another, say. The jump is passed, and the steps start anew behind
      // it.
      last_forced_step_ = progress_.step;
      accept_step(end);
      control_.start_anew(1e2 * step);
      rate_is_stale_ = true;
      return;
    } else {
      last_step = step;
      last_error = error;
    }
    rates_.drop_newest(n_solved);
    rate_is_stale_ |= rate_is_inherited_ && (solver_failed || error > suspect_error);
  }
}

void Esdirk::accept_step(double end) {
  const double step = end - progress_.time;
  std::swap(flow_.state(), next_);
  rate_step_ = 0;
  rate_is_inherited_ = false;
  progress_ = {progress_.step + 1, end, step, progress_.rejected_steps};
  was_limited_ = flow_.limit(just_before(end)) > negligible_limiting;
  if (was_limited_)
    revise_rate(step);
  flow_.check_state(end);
  rate_is_stale_ = flow_.watch_openings(end);
  flow_.report_drag();
  if (schedule_->break_at(end) != nullptr) {
    rate_is_stale_ = true;
    control_.start_anew(first_step(flow_.discretization()));
  }
}

void Esdirk::revise_rate(double step) {
  rates_.revise_newest([&](State& rate) {
    solver_.corrector().transport().find_rates(just_before(progress_.time), step, flow_.state(), rate);
    restore_integral_rates(flow_.discretization(), flow_.state(), step, rate);
  });
}

double Esdirk::just_after(double time) const {
  const DataSchedule::Break* found = schedule_->break_at(time);
  return found != nullptr ? std::max(time, found->after) : time;
}

double Esdirk::just_before(double time) const {
  const DataSchedule::Break* found = schedule_->break_at(time);
  return found != nullptr ? std::min(time, found->before) : time;
}

const State& Esdirk::limiter_kick(double end) {
  const double stage_step = tableau_.diagonal() * (end - progress_.time);
  State base = flow_.state();
  base.assign({{1, &base}, {-stage_step, &rates_[tableau_.n_stages() - 1]}});
  return solver_.response({progress_.time, stage_step, base}, flow_.state());
}

double Esdirk::next_step_end() const {
  const double time = progress_.time;
  const double rate =
      settings_.largest_courant_number ? courant_rate(flow_.discretization(), flow_.state()) : 0;
  const double wanted = control_.step_end(time, rate, schedule_->next_break(time)) - time;
  const double allowed = schedule_->longest_step(time, wanted);
  return control_.step_end(time, rate, schedule_->next_break(time),
                           allowed < wanted ? allowed : StepControl::never);
}

int Esdirk::solve_stages(double end) {
  const double step = end - progress_.time;
  const double stage_step = tableau_.diagonal() * step;
  Accuracy accuracy{stage_tolerance_, stage_tolerance_};
  if (control_.is_adaptive())
    accuracy.ceiling = tuning::share_of_time_tolerance * settings_.tolerance;
  for (int i = 1; i < tableau_.n_stages(); ++i) {
    const double time = end - (1 - tableau_.time(i)) * step;
    std::vector<State::Term> terms{{1, &flow_.state()}};
    for (int j = 0; j < i; ++j)
      if (tableau_.rows[i][j] != 0)
        terms.push_back({step * tableau_.rows[i][j], &rates_[i - 1 - j]});
    base_.assign(terms);

    terms = {{1, &base_}};
    const std::vector<double> weights = rates_.predict(i, time);
    for (int age = 0; age < static_cast<int>(weights.size()); ++age)
      if (weights[age] != 0)
        terms.push_back({stage_step * weights[age], &rates_[age]});
    next_.assign(terms);

    if (!solver_.solve({std::min(time, just_before(end)), stage_step, base_}, accuracy, next_))
      return i - 1;
    rates_.add(i, time, next_, base_, stage_step, solver_.round_off());
    if (i == 1 && rate_is_inherited_)
      rates_.level_faces();
  }
  return tableau_.n_stages() - 1;
}

double Esdirk::estimate_error(double end, bool is_retry) {
  const Discretization& discretization = flow_.discretization();
  const double step = end - progress_.time;
  const int last = tableau_.n_stages() - 1;
  const PerField round_off = solver_.round_off();
  std::vector<State::Term> terms;
  for (int j = 0; j <= last; ++j)
    terms.push_back({step * (tableau_.rows[last][j] - tableau_.embedded_weights[j]), &rates_[last - j]});
  // In a viscous flow the velocity jumps after the limiter. The step damps that, and the bare estimate does
  // not.
  const bool damps_jump =
      (was_limited_ || is_retry) && damping_rate(discretization, next_) * step > stiff_number;
  // At a large contrast the limiter changes the light fluid's mass too much for the kept Jacobian.
  const Formulation& form = discretization.formulation();
  if (was_limited_ && !damps_jump && form.is_skew_symmetric && !form.is_tempered)
    terms.push_back({terms[0].factor / (tableau_.diagonal() * step), &limiter_kick(end)});
  error_.assign(terms);
  // In a fluid at rest, the filter's rough solve would make a velocity of a layering's error.
  const double speed = energy_norm(discretization, next_, next_);
  const double most_velocity_error = speed <= round_off_margin * round_off[0]
                                         ? energy_norm(discretization, error_, next_)
                                         : StepControl::never;
  if ((tableau_.estimate_needs_filter || damps_jump) && !solver_.is_at_rest()) {
    base_.assign_cells({{1, &base_}, {1, &error_}});
    error_ = solver_.response({just_before(end), tableau_.diagonal() * step, base_}, next_);
  }

  // The last two terms keep round-off from counting as an error, in a fluid at rest or of one density.
  PerField errors = discretization.field_norms(error_);
  PerField sizes = field_contrasts(discretization);
  PerField scales = field_scales(discretization);
  errors[0] = std::min(energy_norm(discretization, error_, next_), most_velocity_error);
  sizes[0] = speed;
  scales[0] = form.scales.length / settings_.end_time;
  for (int field = 0; field < discretization.layout().n_transported(); ++field)
    if (form.fields[field].is_derived) {
      errors[1 + field] = 0;
    } else if (form.fields[field].is_open_ended) {
      // Its range may still be a point.
      sizes[1 + field] = std::max(sizes[1 + field], step * std::sqrt(rates_.newest_square()[1 + field]));
      scales[1 + field] =
          std::max(sizes[1 + field] > 0 ? 0 : scales[1 + field], schedule_->least_supply(field));
    }
  errors /= settings_.tolerance * sizes + negligible_share * scales + round_off_margin * round_off;
  return std::isnan(errors.sum()) ? errors.sum() : errors.max();
}

void Esdirk::give_up(double step, bool solver_failed) const {
  const Discretization& discretization = flow_.discretization();
  const Point place = solver_failed ? solver_.place_of_trouble()
                                    : place_of_largest(discretization, error_, field_scales(discretization));
  throw SolveError(
      concatenate("At t = ", progress_.time,
                  solver_failed ? " the solver does not converge" : " the error stays above `time/tolerance`",
                  " even with a step of ", step, ". The trouble is near ",
                  to_string(place, discretization.mesh().dimension()), ".",
                  solver_failed ? solver_.advice() : "", flow_advice(flow_)));
}

Integrator::Numbers Esdirk::save() const {
  Numbers numbers = Integrator::save();
  control_.save(numbers);
  numbers["was limited"] = was_limited_ ? 1 : 0;
  numbers["last forced step"] = last_forced_step_;
  if (!rate_is_stale_)
    numbers["data fingerprint"] = fingerprint();
  return numbers;
}

double Esdirk::fingerprint() const {
  // The rate depends on how fast the boundary data change, too.
  return flow_.fingerprint({progress_.time - progress_.time_step / 8, progress_.time});
}

// The last mesh's rate is off by no more than that mesh's error, and a new one would cost more than a step.
void Esdirk::settle(const Numbers& numbers, const State& rate) {
  resume(numbers, rate);
  rate_is_stale_ = numbers.count("data fingerprint") == 0;
  if (rate_is_stale_)
    return;
  const double step = next_step();
  flow_.data().update(Unknowns::transport, just_after(progress_.time), flow_.state());
  revise_rate(step);
  if (has_motion(flow_.discretization(), flow_.state())) {
    rates_.revise_newest([&](State& newest) {
      solver_.settle(just_after(progress_.time), tableau_.diagonal() * step, flow_.state(), newest);
    });
    revise_rate(step);
  }
  rate_is_inherited_ = true;
}

void Esdirk::resume(const Numbers& numbers, const State& rate) {
  if (numbers.count("wanted step") == 0)
    settings_.section.refuse("scheme", "the checkpoint is from a steady solve");
  Integrator::resume(numbers, rate);
  if (progress_.time > settings_.end_time)
    settings_.section.refuse("end time", concatenate("the checkpoint is from a later time, ",
                                                     std::setprecision(17), progress_.time));
  control_.restore(numbers);
  was_limited_ = numbers.at("was limited") != 0;
  rates_.restart(rate, progress_.time);
  if (const auto forced = numbers.find("last forced step"); forced != numbers.end())
    last_forced_step_ = static_cast<int>(forced->second);
  const auto saved = numbers.find("data fingerprint");
  rate_is_stale_ = saved == numbers.end() || schedule_->break_at(progress_.time) != nullptr ||
                   !(std::abs(saved->second - fingerprint()) < 1e-9);
}

}  // namespace atwood
