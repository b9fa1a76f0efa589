#include "atwood/time/esdirk.h"

#include <iomanip>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/space/locate_largest.h"

namespace atwood {
namespace {

/// An error that falls by less than this when the step is cut to a fifth is no error of the time scheme.
constexpr double least_fall = 0.5;
/// Steps that pass such errors must be this far apart, or else the solution is running away.
constexpr int least_steps_between_forced = 3;
/// A step is stiff if it lasts this many times as long as the quickest damping takes.
constexpr double stiff_number = 1;

/// A step below this share of the first guess resolves whatever the solution does.
constexpr double tiny_step_share = 1e-4;
/// No estimate sees a mode that grows beside a larger motion. One that is still hidden has grown by only some
/// factors of e since the start, so steps shorter than the time so far over this number follow it.
constexpr double e_folds_unseen = 4;

/// A rate that was found for a step is too rough for one that is this much shorter.
constexpr double resolved_step_share = 1e-2;
/// The projection's relative change below which the rates stay valid.
constexpr double negligible_projection = 1e-6;
/// In tolerances. A step that misses by more after a change of mesh blames the last mesh's rate.
constexpr double suspect_error = 2;
/// How much the error estimate may amplify the stages' round-off.
constexpr double round_off_margin = 10;

/// With more than this share of `time/tolerance`, the stages' errors steer the steps: the Rayleigh-Taylor
/// benchmark then takes 40 in place of 26.
constexpr double share_of_time_tolerance = 0.05;

/// The default for adaptive steps, whose stages change the solution by a few per cent. It acts only on a
/// small part of a field, such as a wave on a layering; on the whole, the share above is stricter.
constexpr double stage_over_time_tolerance = 10;
constexpr double loosest_stage_tolerance = 0.01;

double stage_tolerance(const TimeSettings& time, const SolverSettings& solver) {
  if (time.steps || solver.tolerance != SolverSettings::unset_tolerance)
    return solver.tolerance;
  return std::min(stage_over_time_tolerance * time.tolerance, loosest_stage_tolerance);
}

}  // namespace

Esdirk::Esdirk(Evolution& evolution, const TimeSettings& time, Notices& notices, double output_interval)
    : Integrator(evolution),
      settings_(time),
      notices_(notices),
      solver_(evolution.stage_solver()),
      schedule_(evolution.schedule()),
      stage_tolerance_(stage_tolerance(time, solver_.settings())),
      tableau_(time.scheme == TimeSettings::Scheme::tr_bdf2 ? Tableau::tr_bdf2() : Tableau::esdirk64()),
      control_(time, output_interval, tableau_.estimate_order, evolution.first_step()),
      rates_(evolution.space(), tableau_, stage_tolerance_),
      base_(evolution.state()),
      next_(evolution.state()),
      error_(evolution.space().make_cell_state()) {
  if (!control_.is_adaptive())
    warn_of_unresolved_data();
}

void Esdirk::warn_of_unresolved_data() const {
  const double step = settings_.end_time / *settings_.steps;
  const auto warn = [&](const char* what, double time) {
    notices_.add(concatenate("The data ", what, " t = ", time, ", which uniform steps of ", step,
                             " do not follow. Leave out `time/steps`, and the steps will adapt to them."));
  };
  for (const Schedule::Break& one : schedule_.breaks())
    if (schedule_.break_at(std::round(one.time / step) * step) != &one)
      return warn("jump or bend at", one.time);
  if (const auto [time, longest] = schedule_.tightest_limit(); longest < step / 4)
    warn("change fast near", time);
}

void Esdirk::start() {
  evolution_.check(0);
  evolution_.prepare_step({schedule_.just_after(0), schedule_.just_after(0)}, 0);
  start_anew();
  renew_rate();
  evolution_.project(0);
}

// A step that is far longer than a reaction would damp it, even one that grows, and no estimate would see
// that.
void Esdirk::start_anew() {
  const double time = schedule_.just_after(progress_.time);
  if (control_.is_adaptive())
    control_.start_anew(std::min(
        evolution_.first_step(),
        std::max(1 / evolution_.reaction_rate(time, evolution_.state()), Schedule::same_time * time)));
}

bool Esdirk::is_stuck() {
  constexpr int window = 100;  // Of rejected steps.
  if (last_look_ && progress_.rejected_steps < last_look_->rejected_steps + window)
    return false;
  const std::optional<Progress> earlier = std::exchange(last_look_, progress_);
  return earlier && progress_.time - earlier->time <
                        tiny_step_share * std::min(settings_.end_time - progress_.time,
                                                   window * window * evolution_.first_step());
}

void Esdirk::renew_rate() {
  const double time = progress_.time;
  const double step = next_step_end() - time;
  const double tolerance = control_.is_adaptive()
                               ? std::min(stage_tolerance_, share_of_time_tolerance * settings_.tolerance)
                               : stage_tolerance_;
  rates_.restart(evolution_.find_rate(schedule_.just_after(time), step, tolerance), time);
  rate_is_stale_ = rate_is_inherited_ = was_projected_ = false;
  rate_step_ = step;
}

bool Esdirk::advance(const std::function<bool()>& should_stop) {
  double last_step = 0;
  double last_error = 0;
  double first_missed = 0;
  for (bool solver_failed = false;;) {
    const double end = next_step_end();
    const double step = end - progress_.time;
    if (control_.is_hopeless() || end == progress_.time)
      give_up(step, solver_failed);
    rate_is_stale_ |=
        evolution_.prepare_step({schedule_.just_after(progress_.time), schedule_.just_before(end)}, step);
    if (rate_is_stale_ || step < resolved_step_share * rate_step_)
      renew_rate();

    const int n_solved = solve_stages(end);
    const bool has_all_stages = n_solved == tableau_.n_stages() - 1;
    double error = 0;
    try {
      // A motion that much shorter steps do not resolve either is noise.
      const bool is_noise = step < resolved_step_share * first_missed;
      error = has_all_stages && control_.is_adaptive() ? estimate_error(end, last_error > 0, is_noise) : 0;
    } catch (const SolveError&) {  // The estimate is so large that a law of the user's fails on it.
      error = StepControl::never;
    }
    solver_failed = !has_all_stages || !std::isfinite(error);
    if (solver_failed) {
      control_.report_failure(step);
    } else if (control_.judge(step, error)) {
      accept_step(end);
      return true;
    } else if (step < tiny_step_share * schedule_.longest_step(progress_.time,
                                                               std::min(evolution_.first_step(),
                                                                        schedule_.span_at(progress_.time))) &&
               ((error > least_fall * last_error && step < 0.7 * last_step) ||
                (control_.is_hopeless() && schedule_.may_miss_jumps())) &&
               progress_.step >= last_forced_step_ + least_steps_between_forced &&
               step * evolution_.reaction_rate(schedule_.just_before(end), next_) < resolved_step_share) {
      // Data that jump at one place after another, say. The jump is passed, and the steps start anew behind
      // it.
      if (last_forced_step_ < 0)
        notices_.add(
            concatenate("At t = ", progress_.time,
                        " a step is kept although its error is above `time/tolerance`, since a shorter one "
                        "does no better: the data or a law jump there. Others may follow."));
      last_forced_step_ = progress_.step;
      accept_step(end);
      control_.start_anew(1e2 * step);
      rate_is_stale_ = true;
      return true;
    } else {
      first_missed = std::max(first_missed, step);
      last_step = step;
      last_error = error;
    }
    rates_.drop_newest(n_solved);
    rate_is_stale_ |= rate_is_inherited_ && (solver_failed || error > suspect_error);
    ++progress_.rejected_steps;
    if (is_stuck())
      give_up(step, solver_failed);
    if (should_stop())
      return false;
  }
}

void Esdirk::accept_step(double end) {
  const double step = end - progress_.time;
  std::swap(evolution_.state(), next_);
  rate_step_ = 0;
  rate_is_inherited_ = false;
  progress_ = {progress_.step + 1, end, step, progress_.rejected_steps};
  was_projected_ = evolution_.project(schedule_.just_before(end)) > negligible_projection;
  if (was_projected_)
    rates_.revise_newest([&](State& rate) { evolution_.refit_rate(schedule_.just_before(end), step, rate); });
  evolution_.check(end);
  evolution_.review(schedule_.just_before(end));
  evolution_.report();
  const Schedule::Break* passed = schedule_.break_at(end);
  rate_is_stale_ = passed != nullptr;
  if (passed != nullptr && passed->is_jump)
    start_anew();
}

const State& Esdirk::projection_kick(double end) {
  const double stage_step = tableau_.diagonal() * (end - progress_.time);
  State base = evolution_.state();
  base.assign({{1, &base}, {-stage_step, &rates_[tableau_.n_stages() - 1]}});
  return solver_.response({progress_.time, stage_step, base}, evolution_.state());
}

double Esdirk::next_step_end() const {
  const double time = progress_.time;
  const double rate = settings_.largest_courant_number ? evolution_.courant_rate() : 0;
  const double wanted = control_.step_end(time, rate, schedule_.next_break(time)) - time;
  double allowed = schedule_.longest_step(time, wanted);
  if (control_.is_adaptive() && allowed > time / e_folds_unseen)
    allowed = std::min(
        allowed, std::max(time, e_folds_unseen / evolution_.instability_rate(schedule_.just_after(time))) /
                     e_folds_unseen);
  return control_.step_end(time, rate, schedule_.next_break(time),
                           allowed < wanted ? allowed : StepControl::never);
}

int Esdirk::solve_stages(double end) {
  const double step = end - progress_.time;
  const double stage_step = tableau_.diagonal() * step;
  Accuracy accuracy{stage_tolerance_, stage_tolerance_};
  if (control_.is_adaptive())
    accuracy.ceiling = share_of_time_tolerance * settings_.tolerance;
  for (int i = 1; i < tableau_.n_stages(); ++i) {
    const double time = end - (1 - tableau_.time(i)) * step;
    std::vector<State::Term> terms{{1, &evolution_.state()}};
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

    if (!solver_.solve({std::min(time, schedule_.just_before(end)), stage_step, base_}, accuracy, next_))
      return i - 1;
    rates_.add(i, time, next_, base_, stage_step, solver_.round_off());
    if (i == 1 && rate_is_inherited_)
      rates_.level_faces(evolution_.n_algebraic_on_face());
  }
  return tableau_.n_stages() - 1;
}

Evolution::Motion Esdirk::motion(double step) const {
  const int last = tableau_.n_stages() - 1;

  std::vector<double> weights(last + 1);
  PerField change = rates_.norms({});
  for (int i = 1; i <= last; ++i) {
    std::copy(tableau_.rows[i].begin(), tableau_.rows[i].end(), weights.rbegin());
    const PerField so_far = step * rates_.norms(weights);
    for (std::size_t field = 0; field < change.size(); ++field)
      change[field] = std::max(change[field], so_far[field]);
  }
  weights.assign(last + 1, 0);
  weights[last] = 1;

  weights[0] = -1;
  return {step,
          change,
          rates_.norms(weights),
          {},
          round_off_margin * solver_.round_off(),
          share_of_time_tolerance};
}

double Esdirk::estimate_error(double end, bool is_retry, bool is_of_whole) {
  const double step = end - progress_.time;
  const int last = tableau_.n_stages() - 1;

  std::vector<State::Term> terms;
  for (int j = 0; j <= last; ++j)
    terms.push_back({step * (tableau_.rows[last][j] - tableau_.embedded_weights[j]), &rates_[last - j]});
  // A stiff component jumps after a projection or a break. The step damps that, and the bare estimate does
  // not.
  const bool damps_jump = (was_projected_ || is_retry || is_at_switch()) &&
                          evolution_.damping_rate(schedule_.just_before(end), next_) * step > stiff_number;
  if (was_projected_ && !damps_jump && evolution_.jacobians_survive_projection())
    terms.push_back({terms[0].factor / (tableau_.diagonal() * step), &projection_kick(end)});
  error_.assign(terms);

  Evolution::Motion taken = motion(step);
  PerField& errors = taken.error = evolution_.error_norms(error_, next_);
  if ((tableau_.estimate_needs_filter || damps_jump) && !solver_.is_at_equilibrium()) {
    base_.assign_cells({{1, &base_}, {1, &error_}});
    error_ = solver_.response({schedule_.just_before(end), tableau_.diagonal() * step, base_}, next_);
    const PerField filtered = evolution_.error_norms(error_, next_);
    // The filter's rough solve would give a field that changes only by round-off an error from the others'.
    for (std::size_t i = 0; i < errors.size(); ++i)
      errors[i] = taken.change[i] <= taken.round_off[i] ? std::min(filtered[i], errors[i]) : filtered[i];
  }

  if (is_of_whole)
    taken.turn = 0;  // As in a motion without end.
  errors /= evolution_.allowed_errors(next_, taken);
  return std::isnan(errors.sum()) ? errors.sum() : errors.max();
}

void Esdirk::give_up(double step, bool solver_failed) const {
  const Space& space = evolution_.space();
  const Point place =
      solver_failed ? solver_.place_of_trouble() : place_of_largest(space, error_, evolution_.scales());
  throw SolveError(concatenate(
      "At t = ", progress_.time,
      solver_failed ? " the solver does not converge" : " the error stays above `time/tolerance`",
      " even with a step of ", step, ". The trouble is near ", to_string(place, space.mesh().dimension()),
      ".", solver_failed ? solver_.advice() : "", evolution_.advice()));
}

StepperMemory Esdirk::remember() const {
  return {progress_, TransientMemory{control_.remember(), was_projected_, last_forced_step_,
                                     rate_is_stale_ ? std::nullopt : std::optional(fingerprint())}};
}

double Esdirk::fingerprint() const {
  // The rate depends on how fast the boundary data change, too.
  return evolution_.fingerprint({progress_.time - progress_.time_step / 8, progress_.time});
}

// The last mesh's rate is off by no more than that mesh's error, and a new one would cost more than a step.
void Esdirk::inherit(const StepperMemory& memory, const State& rate) {
  evolution_.project(memory.progress.time);
  rate_is_stale_ = !recall(memory, rate).fingerprint;
  if (rate_is_stale_)
    return;
  const double step = next_step();
  rates_.revise_newest([&](State& newest) {
    evolution_.fit_to_mesh(schedule_.just_after(progress_.time), step, tableau_.diagonal() * step, newest);
  });
  rate_is_inherited_ = true;
}

void Esdirk::resume(const StepperMemory& memory, const State& rate) {
  const std::optional<double> saved = recall(memory, rate).fingerprint;
  rate_is_stale_ = !saved || is_at_switch() || !(std::abs(*saved - fingerprint()) < 1e-9);
}

const TransientMemory& Esdirk::recall(const StepperMemory& memory, const State& rate) {
  const auto* own = std::get_if<TransientMemory>(&memory.of_scheme);
  if (own == nullptr)
    settings_.section.refuse("scheme", "the checkpoint is from a steady solve");
  progress_ = memory.progress;
  if (progress_.time > settings_.end_time)
    settings_.section.refuse("end time", concatenate("the checkpoint is from a later time, ",
                                                     std::setprecision(17), progress_.time));
  control_.recall(own->control);
  was_projected_ = own->was_projected;
  last_forced_step_ = own->last_forced_step.value_or(last_forced_step_);
  rates_.restart(rate, progress_.time);
  return *own;
}

}  // namespace atwood
