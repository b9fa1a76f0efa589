#include "atwood/time/stage_solver.h"

#include <limits>

#include "atwood/hho/initial_state.h"
#include "atwood/time/cell_measures.h"

namespace atwood {
namespace {

constexpr int anderson_depth = 3;
/// What new Jacobians cost, in iterations. A count and not a timing, so that runs repeat.
constexpr double jacobian_cost = 18;
/// An iteration that gains less than this over `patience` iterations has stalled.
constexpr double least_gain = 0.2;
constexpr std::size_t patience = 4;
/// For the linear solves, once rough ones have failed.
constexpr double closer_reduction = 0.02;
constexpr double strict_reduction = 1e-3;
/// Relative to the speed. The updates of a well predicted stage are a hundred times smaller.
constexpr double largest_face_update = 0.1;
constexpr double runaway_face_update = 3;
/// In one stage. With more, the iteration is running away.
constexpr int most_face_renewals = 6;
/// With that reduction, these find any pressure to round-off.
constexpr int most_trials_of_rest = 12;
/// The estimate of the round-off is a typical value, and no bound.
constexpr double rest_margin = 10;

double size(const Discretization::Pair& update, const Discretization::Pair& units) {
  return std::hypot(update.velocity / units.velocity, update.density / units.density);
}

}  // namespace

StageSolver::StageSolver(Discretization& discretization, ProblemData& data, const SolverSettings& settings,
                         bool solves_density)
    : discretization_(discretization),
      data_(data),
      settings_(settings),
      is_newton_(settings.nonlinear == SolverSettings::Nonlinear::newton),
      corrector_(discretization, data, settings, solves_density),
      anderson_(discretization, is_newton_ ? 0 : anderson_depth),
      change_(discretization.make_cell_state()) {}

bool StageSolver::solve(const Stage& stage, const Accuracy& accuracy, State& state) {
  data_.set_time(stage.time);
  corrector_.anchor(state);
  is_at_rest_ = stays_at_rest(stage, state);
  if (is_at_rest_)
    return true;
  anderson_.restart();
  const int jacobians_before = work_.jacobians;
  bool renews = accuracy.is_strict || jacobians_are_due(stage);
  cycle_is_too_weak_ &= !renews;
  double reduction = is_newton_ ? 1e-6 : (cycle_is_too_weak_ ? closer_reduction : FaceSolver::roughly);
  if (accuracy.is_strict)
    reduction = std::min(reduction, strict_reduction);
  int n_stalls = 0;
  int n_face_renewals = 0;
  failure_ = Failure::slow_progress;
  std::vector<Pair> updates;  // Since the Jacobians were renewed.

  for (int iteration = 0; iteration < settings_.max_iterations; ++iteration) {
    updates.push_back(iterate(stage, state, renews || is_newton_, reduction));
    const bool is_far = updates.size() == 1 || size(updates.back(), allowed_) * accuracy.of_change > 0.01;
    if (iteration < 2 || is_far)
      measure_allowance(stage, accuracy);
    const auto error = [&](std::size_t age) { return size(updates[updates.size() - 1 - age], allowed_); };
    if (!(error(0) <= 1e4 * error(updates.size() - 1))) {
      failure_ = Failure::divergence;
      break;
    }

    // What remains after an update is about the next one.
    const double contraction = updates.size() > 1 ? error(0) / error(1) : 1;
    const bool may_be_noise =
        updates.size() > 2 && error(0) > 0.5 * error(2) && size(updates.back(), round_off_) < 300;
    // A weak cycle stagnates too.
    const bool is_noise = may_be_noise && reduction != FaceSolver::roughly;
    const bool has_converged =
        update_is_sound_ && (error(0) * std::clamp(2 * contraction, 0.1, 1.) <= 1 || is_noise);

    // The faces' velocities have no inertia. If the upwinding has doubled since the Jacobian was taken, each
    // update overshoots, and in a short step the cells' updates do not show it until it is too late.
    const double on_faces = (has_converged || is_far) && !is_newton_ ? face_update(state) : 0;
    const bool faces_run_away = on_faces > runaway_face_update;
    const bool jacobians_fit = renews && updates.back().velocity < 0.3 * speed_;
    if (faces_run_away || (on_faces > largest_face_update && !jacobians_fit)) {
      state = anderson_.last_result();
      if (faces_run_away)
        average_velocity_traces(discretization_, state);
      if (has_converged && (faces_run_away || n_face_renewals == most_face_renewals)) {
        jacobian_step_ = 0;
        return true;
      }
      if (++n_face_renewals > most_face_renewals) {
        failure_ = Failure::divergence;
        break;
      }
      anderson_.restart();
      updates.clear();
      renews = true;
      continue;
    }
    if (has_converged) {
      state = anderson_.last_result();
      if (is_noise)
        uncertainty_ = {std::max(uncertainty_.velocity, updates.back().velocity),
                        std::max(uncertainty_.density, updates.back().density)};
      account(static_cast<int>(updates.size()) - 1, std::log10(error(updates.size() - 1) / error(0)),
              work_.jacobians > jacobians_before);
      if (n_stalls > 0)  // The next stage would stall too.
        jacobian_step_ = 0;
      return true;
    }

    // Updates are measured in the cells, so a guess with a wrong pressure can look better than all that
    // follows.
    if (updates.size() == 2 && contraction > 0.5)
      anderson_.keep_newest();
    anderson_.mix(allowed_, state);
    if (may_be_noise) {
      reduction = closer_reduction;
      cycle_is_too_weak_ = true;
      anderson_.restart();
      updates.clear();
      renews = false;
      continue;
    }
    const bool has_stalled =
        !is_newton_ && updates.size() > patience && error(0) > least_gain * error(patience);
    // Where the flow has hardly moved, the Jacobians cannot be at fault.
    const bool blames_cycle = has_stalled && reduction == FaceSolver::roughly &&
                              courant_rate(discretization_, state) * stage.step < 0.01;
    renews = has_stalled && !blames_cycle;
    if (has_stalled) {
      if (blames_cycle || ++n_stalls > 1)
        reduction = std::min(reduction, closer_reduction);
      cycle_is_too_weak_ |= blames_cycle;
      anderson_.restart();
      updates.clear();
    }
  }
  if (!update_is_sound_)
    failure_ = Failure::linear_solver;
  else if (n_stalls > 1)
    failure_ = Failure::divergence;
  jacobian_step_ = 0;
  return false;
}

bool StageSolver::stays_at_rest(const Stage& stage, State& state) {
  if (data_.boundary_values().largest_speed() > 0 || has_motion(discretization_, stage.base))
    return false;
  const Rate rate = Rate::implicit(stage.base, stage.step);
  State trial = state;
  trial.assign_cells({{1, &stage.base}});
  if (jacobians_are_due(stage)) {
    corrector_.renew(trial, rate);
    jacobian_step_ = stage.step;
    ++work_.jacobians;
  }
  for (int iteration = 0; iteration < most_trials_of_rest; ++iteration) {
    change_.assign({{1, &trial}});
    const Fgmres::Result linear = corrector_.correct_flow(trial, rate, strict_reduction);
    ++work_.nonlinear_iterations;
    work_.linear_iterations += linear.iterations;
    change_.assign({{1, &trial}, {-1, &change_}});
    const Pair size = discretization_.norms(trial);
    measure_round_off(stage, trial, size);
    if (linear.converged && size.velocity <= rest_margin * uncertainty_.velocity) {
      state = trial;
      state.assign_cells({{1, &stage.base}});
      for (int face = 0; face < static_cast<int>(discretization_.mesh().faces().size()); ++face)
        for (const int first : discretization_.layout().face_velocity)
          std::fill_n(state.face(face) + first, discretization_.layout().dimension, 0.);
      return true;
    }
    if (!(discretization_.norms(change_).velocity > 0.1 * size.velocity))
      break;
  }
  jacobian_step_ = 0;
  return false;
}

const State& StageSolver::response(const Stage& stage, const State& state) {
  anderson_.restart();
  iterate(stage, state, false, FaceSolver::roughly);
  return anderson_.last_update();
}

Point StageSolver::place_of_trouble() const {
  const Scales& scales = discretization_.formulation().scales;
  return place_of_largest(discretization_, anderson_.last_update(), {scales.velocity, scales.density});
}

StageSolver::Pair StageSolver::iterate(const Stage& stage, const State& state, bool renews_jacobians,
                                       double reduction) {
  if (renews_jacobians) {
    jacobian_step_ = stage.step;
    ++work_.jacobians;
  }
  ++work_.nonlinear_iterations;
  return anderson_.advance(state, [&](State& result) {
    const Fgmres::Result linear =
        corrector_.apply(result, Rate::implicit(stage.base, stage.step), renews_jacobians, reduction);
    work_.linear_iterations += linear.iterations;
    update_is_sound_ = linear.converged;
  });
}

void StageSolver::measure_allowance(const Stage& stage, const Accuracy& accuracy) {
  const State& state = anderson_.last_result();
  change_.assign({{1, &state}, {-1, &stage.base}});
  const Pair change = discretization_.norms(change_);
  const Pair size = discretization_.norms(state);

  speed_ = std::max(size.velocity, data_.boundary_values().largest_speed());
  measure_round_off(stage, state, size);
  const double length = discretization_.formulation().scales.length;
  const double of_state = accuracy.of_state * std::min(1., stage.step * size.velocity / length);
  allowed_ = {accuracy.of_change * change.velocity + of_state * size.velocity + round_off_.velocity,
              accuracy.of_change * change.density + of_state * density_contrast(size) + round_off_.density};
}

void StageSolver::measure_round_off(const Stage& stage, const State& state, const Pair& size) {
  const Formulation& formulation = discretization_.formulation();
  const Scales& scales = formulation.scales;
  const double speed = std::max(size.velocity, data_.boundary_values().largest_speed());
  const auto round_off = [&](double hidden_pressure) {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    // A pressure that has run wild must not excuse any error.
    const double velocity =
        std::min(10 * (epsilon * (speed + epsilon * scales.velocity) +
                       pressure_noise(discretization_, state, 1 / stage.step, hidden_pressure)),
                 1e-7 * std::max(scales.velocity, speed));
    return Pair{velocity,
                10 * epsilon * size.density + velocity * stage.step / scales.length * density_contrast(size)};
  };
  const double hidden_pressure = formulation.ambient.largest_on_openings;
  round_off_ = round_off(0);
  uncertainty_ = hidden_pressure > 0 ? round_off(hidden_pressure) : round_off_;
}

/// Advection acts on the density's differences alone.
double StageSolver::density_contrast(const Pair& size) const {
  const auto [lowest, highest] = discretization_.formulation().density_range;
  return std::min(size.density, highest - lowest);
}

double StageSolver::face_update(const State& iterate) const {
  const State& result = anderson_.last_result();
  const double share = face_velocity_distance(discretization_, result, iterate) /
                       (speed_ + rest_margin * uncertainty_.velocity);
  return share > largest_face_update && cell_reynolds_number(discretization_, result) > 1 ? share : 0;
}

bool StageSolver::jacobians_are_due(const Stage& stage) const {
  return std::abs(jacobian_step_ / stage.step - 1) > 0.15 || wasted_iterations_ > jacobian_cost;
}

void StageSolver::account(int iterations, double digits, bool had_new_jacobians) {
  if (had_new_jacobians)
    digits_per_iteration_ = wasted_iterations_ = 0;
  if (iterations < 1 || !(digits > 0 && std::isfinite(digits)))
    return;
  if (digits_per_iteration_ == 0)
    digits_per_iteration_ = std::min(digits / iterations, 1.5);
  wasted_iterations_ = std::max(0., wasted_iterations_ + iterations - digits / digits_per_iteration_);
}

}  // namespace atwood
