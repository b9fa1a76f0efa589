#include "atwood/time/esdirk.h"

#include <iomanip>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/time/cell_measures.h"
#include "atwood/time/consistent_start.h"

namespace atwood {
namespace {

/// The time in which the velocity scale crosses part of a typical cell.
double first_step(const Discretization& discretization) {
  const Mesh& mesh = discretization.mesh();
  const Scales& scales = discretization.formulation().scales;
  return 0.2 * scales.length / (scales.velocity * std::pow(mesh.n_global_cells(), 1. / mesh.dimension()));
}

}  // namespace

Esdirk::Esdirk(Flow& flow, const TimeSettings& time, const SolverSettings& solver, double output_interval)
    : Integrator(flow, solver),
      settings_(time),
      tableau_(time.scheme == TimeSettings::Scheme::tr_bdf2 ? Tableau::tr_bdf2() : Tableau::esdirk64()),
      control_(time, output_interval, tableau_.estimate_order, first_step(flow.discretization())),
      rates_(flow.discretization(), tableau_, solver.tolerance),
      base_(flow.state()),
      next_(flow.state()),
      error_(flow.discretization().make_cell_state()) {}

void Esdirk::start() {
  flow_.check_state(0);
  rates_.restart(make_consistent(flow_.discretization(), solver_, next_step_end(), flow_.state()), 0);
  flow_.limit();
}

void Esdirk::advance() {
  for (bool solver_failed = false;; ++progress_.rejected_steps) {
    const double end = next_step_end();
    const double step = end - progress_.time;
    if (control_.is_hopeless() || end == progress_.time)
      give_up(step, solver_failed);
    flow_.take_in_inflow({progress_.time, end});
    const int n_solved = solve_stages(end);
    const bool has_all_stages = n_solved == tableau_.n_stages() - 1;
    const double error = has_all_stages && control_.is_adaptive() ? estimate_error(end) : 0;
    solver_failed = !has_all_stages || !std::isfinite(error);
    if (solver_failed) {
      control_.report_failure(step);
    } else if (control_.judge(step, error)) {
      std::swap(flow_.state(), next_);
      progress_ = {progress_.step + 1, end, step, progress_.rejected_steps};
      was_limited_ = flow_.limit() > 1e-6;
      if (was_limited_)
        rates_.revise_newest(
            [&](State& rate) { solver_.corrector().find_density_rate(flow_.state(), rate); });
      flow_.check_state(end);
      return;
    }
    rates_.drop_newest(n_solved);
  }
}

const State& Esdirk::limiter_kick(double end) {
  const double stage_step = tableau_.diagonal() * (end - progress_.time);
  State base = flow_.state();
  base.assign({{1, &base}, {-stage_step, &rates_[tableau_.n_stages() - 1]}});
  flow_.data().set_time(progress_.time);
  const State& response = solver_.response({progress_.time, stage_step, base}, flow_.state());
  flow_.data().set_time(end);
  flow_.data().update_viscosity(next_);
  return response;
}

double Esdirk::next_step_end() const {
  return control_.step_end(progress_.time, settings_.largest_courant_number
                                               ? courant_rate(flow_.discretization(), flow_.state())
                                               : 0);
}

int Esdirk::solve_stages(double end) {
  const double step = end - progress_.time;
  const double stage_step = tableau_.diagonal() * step;
  const double tolerance = solver_.settings().tolerance;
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

    if (!solver_.solve({time, stage_step, base_}, {tolerance, tolerance}, next_))
      return i - 1;
    rates_.add(i, time, next_, base_, stage_step);
  }
  return tableau_.n_stages() - 1;
}

double Esdirk::estimate_error(double end) {
  const Discretization& discretization = flow_.discretization();
  const double step = end - progress_.time;
  const int last = tableau_.n_stages() - 1;
  std::vector<State::Term> terms;
  for (int j = 0; j <= last; ++j)
    terms.push_back({step * (tableau_.rows[last][j] - tableau_.embedded_weights[j]), &rates_[last - j]});
  // At a large contrast the limiter changes the light fluid's mass too much for the kept Jacobian.
  if (was_limited_ && discretization.formulation().is_skew_symmetric)
    terms.push_back({terms[0].factor / (tableau_.diagonal() * step), &limiter_kick(end)});
  error_.assign(terms);
  if (tableau_.estimate_needs_filter) {
    base_.assign_cells({{1, &base_}, {1, &error_}});
    error_ = solver_.response({end, tableau_.diagonal() * step, base_}, next_);
  }

  // The second terms keep round-off from counting as an error, in a fluid at rest or of one density.
  const Scales& scales = discretization.formulation().scales;
  const auto [lowest, highest] = flow_.density_range().interval();
  const double velocity_error =
      energy_norm(discretization, error_, next_) /
      (settings_.tolerance * energy_norm(discretization, next_, next_) + 1e-12 * scales.velocity);
  const double density_error = discretization.norms(error_).density /
                               (settings_.tolerance * (highest - lowest) + 1e-12 * scales.density);
  return std::isnan(density_error) ? density_error : std::max(velocity_error, density_error);
}

void Esdirk::give_up(double step, bool solver_failed) const {
  const Discretization& discretization = flow_.discretization();
  const Scales& scales = discretization.formulation().scales;
  const Point place = solver_failed
                          ? solver_.place_of_trouble()
                          : place_of_largest(discretization, error_, {scales.velocity, scales.density});
  throw SolveError(
      concatenate("At t = ", progress_.time,
                  solver_failed ? " the solver does not converge" : " the error stays above `time/tolerance`",
                  " even with a step of ", step, ". The trouble is near ",
                  to_string(place, discretization.mesh().dimension()),
                  ". Look there for data that jump in time or a flow that the mesh does not resolve; use "
                  "`convection = stable` and "
                  "`limiter = bounds`; or raise `solver/iteration limit`."));
}

Integrator::Numbers Esdirk::save() const {
  Numbers numbers = Integrator::save();
  control_.save(numbers);
  numbers["was limited"] = was_limited_ ? 1 : 0;
  return numbers;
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
}

}  // namespace atwood
