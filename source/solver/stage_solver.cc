#include "atwood/solver/stage_solver.h"

#include <utility>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/initial_state.h"
#include "atwood/solver/cell_measures.h"
#include "atwood/solver/conservation.h"
#include "atwood/solver/tuning.h"

namespace atwood {
namespace {

double size_in(const PerField& units, const PerField& update) {
  return std::sqrt((update * update / (units * units)).sum());
}

bool changes_at_rest(const Formulation::Field& field) {
  return field.is_solved_for() && (field.diffuses || field.has_source);
}

bool forces_follow_fields_at_rest(const Formulation& formulation, const Problem& problem) {
  for (int field = 0; field < static_cast<int>(formulation.fields.size()); ++field)
    if (changes_at_rest(formulation.fields[field]) && problem.acts_on_flow(field))
      return true;
  return problem.fluid.density && problem.fluid.density->depends_on_time();
}

/// Takes the base's velocity, and its fields that only a velocity could change.
void undo_motion(const Discretization& discretization, const State& base, State& state) {
  const Layout& layout = discretization.layout();
  std::vector<Layout::Range> ranges{layout.cell_velocity};
  for (int field = 0; field < layout.n_transported(); ++field)
    if (!changes_at_rest(discretization.formulation().fields[field]))
      ranges.push_back(layout.cell_field(field));
  for (int b = 0; b < discretization.n_batches(); ++b)
    for (const auto [first, size] : ranges)
      std::copy_n(base.cells(b) + first, size, state.cells(b) + first);
  average_velocity_traces(discretization, state);
}

}  // namespace

StageSolver::StageSolver(Discretization& discretization, ProblemData& data, const SolverSettings& settings)
    : discretization_(discretization),
      data_(data),
      settings_(settings),
      is_newton_(settings.nonlinear == SolverSettings::Nonlinear::newton),
      may_rest_(!forces_follow_fields_at_rest(discretization.formulation(), data.problem())),
      corrector_(discretization, data, settings),
      anderson_(discretization, is_newton_ ? 0 : tuning::anderson_depth),
      change_(discretization.make_cell_state()) {}

bool StageSolver::solve(const Stage& stage, const Accuracy& accuracy, State& state) {
  try {
    const bool has_converged = converge(stage, accuracy, state);
    copy_faces_from_owners(discretization_, state);
    return has_converged;
  } catch (const SolveError& error) {  // A shorter step may keep the iterates where the user's laws hold.
    failure_ = Failure::law;
    failed_law_ = error.what();
    jacobian_step_ = 0;
    anderson_.restart();
    anderson_.advance(stage.base, [](State&) {});
    return false;
  }
}

bool StageSolver::converge(const Stage& stage, const Accuracy& accuracy, State& state) {
  corrector_.anchor(state);
  const bool flow_rests = stays_at_rest(stage, state);
  const auto& fields = discretization_.formulation().fields;
  is_at_rest_ = flow_rests && std::none_of(fields.begin(), fields.end(), changes_at_rest);
  if (is_at_rest_)
    return true;

  const int jacobians_before = work_.jacobians;
  const bool had_struggled = corrector_.has_struggled();
  Course course{accuracy.is_strict || jacobians_are_due(stage), FaceSolver::roughly};
  cycle_is_too_weak_ &= !course.renews;
  if (is_newton_)
    course.reduction = tuning::newton_reduction;
  else if (accuracy.is_strict || cycle_is_too_weak_)
    course.reduction = accuracy.is_strict ? tuning::strict_reduction : tuning::closer_reduction;

  Verdict verdict = Verdict::starts_anew;
  for (int iteration = 0; iteration < settings_.max_iterations && verdict != Verdict::failed; ++iteration) {
    if (verdict == Verdict::starts_anew) {
      anderson_.restart();
      course.updates.clear();
    }
    course.updates.push_back(iterate(stage, state, course.renews || is_newton_, course.reduction));
    // The allowance follows the state for as long as that changes by a per cent.
    const bool is_far = course.updates.size() == 1 || error(course, 0) * accuracy.of_change > 0.01;
    if (iteration < 2 || is_far)
      measure_allowance(stage, accuracy);
    verdict = judge(stage, is_far, course, state);
    if (verdict == Verdict::converged) {
      account(course, work_.jacobians > jacobians_before);
      restore_integrals(discretization_, stage, state);
      if (flow_rests)
        undo_motion(discretization_, stage.base, state);
      data_.derive_density(stage.time, state);
      return true;
    }
  }
  // The matrices of an iterate that has run away say nothing of those to come.
  if (verdict == Verdict::failed)
    corrector_.has_struggled() = had_struggled;
  failure_ = !update_is_sound_                                   ? Failure::linear_solver
             : verdict == Verdict::failed || course.n_stalls > 1 ? Failure::divergence
                                                                 : Failure::slow_progress;
  jacobian_step_ = 0;
  return false;
}

double StageSolver::error(const Course& course, std::size_t age) const {
  return size_in(allowed_, course.updates[course.updates.size() - 1 - age]);
}

StageSolver::Verdict StageSolver::judge(const Stage& stage, bool is_far, Course& course, State& state) {
  const std::size_t count = course.updates.size();
  const double newest = error(course, 0);
  if (!(newest <= tuning::divergent_growth * error(course, count - 1)))
    return Verdict::failed;
  // The allowance follows the state, and would hide this.
  if (count == 1 && course.first_speed == 0)
    course.first_speed = round_off_.speed + discretization_.formulation().scales.velocity;
  if (course.updates.back()[0] > tuning::runaway_update * course.first_speed)
    return Verdict::failed;

  const double contraction = count > 1 ? newest / error(course, 1) : 1;
  const bool may_be_noise = count > 2 && newest > 0.5 * error(course, 2) &&
                            size_in(round_off_.of_update, course.updates.back()) < tuning::widest_noise;
  // A weak cycle stagnates too.
  const bool is_noise = may_be_noise && course.reduction != FaceSolver::roughly;
  // What remains after an update is about the next one. A field may be slower than the whole.
  PerField remaining = course.updates.back();
  for (std::size_t i = 0; count > 1 && i < remaining.size(); ++i)
    if (const double previous = course.updates[count - 2][i]; previous > 0)
      remaining[i] *= std::clamp(2 * std::max(contraction, remaining[i] / previous), 0.1, 1.);
  const bool has_converged = update_is_sound_ && (size_in(allowed_, remaining) <= 1 || is_noise);
  if ((has_converged || is_far || course.doubtful_face_update > 0) && !is_newton_)
    if (const Verdict verdict = judge_faces(has_converged, course, state); verdict != Verdict::goes_on)
      return verdict;

  if (has_converged && course.doubtful_face_update == 0) {
    state = anderson_.last_result();
    for (std::size_t i = 0; is_noise && i < allowed_.size(); ++i)
      round_off_.of_solution[i] = std::max(round_off_.of_solution[i], course.updates.back()[i]);
    return Verdict::converged;
  }

  // Updates are measured in the cells, so a guess with a wrong pressure can look better than all that
  // follows.
  if (count == 2 && contraction > 0.5)
    anderson_.keep_newest();
  anderson_.mix(allowed_, state);
  course.renews = false;
  if (may_be_noise) {
    course.reduction = std::min(course.reduction, tuning::closer_reduction);
    cycle_is_too_weak_ = true;
    return Verdict::starts_anew;
  }
  return react_to_stall(stage, state, course);
}

// The faces' velocities have no inertia. If the upwinding has doubled since the Jacobian was taken, each
// update overshoots, and in a short step the cells' updates do not show it until it is too late.
StageSolver::Verdict StageSolver::judge_faces(bool cells_have_converged, Course& course, State& state) {
  const State& result = anderson_.last_result();
  const double share = face_velocity_distance(discretization_, result, state) /
                       (round_off_.speed + tuning::rest_margin * round_off_.of_solution[0]);
  const bool runs_away = share > tuning::runaway_face_update;
  const bool jacobians_fit =
      course.renews && course.updates.back()[0] < tuning::fitting_update * round_off_.speed;
  const double previous_share = std::exchange(course.doubtful_face_update, 0);
  if (!(share > tuning::largest_face_update) || (jacobians_fit && !runs_away) ||
      cell_reynolds_number(discretization_, result) <= 1)
    return Verdict::goes_on;
  // A bad guess gives a large update too, but only one.
  if (!runs_away && (previous_share == 0 || share < tuning::least_face_gain * previous_share)) {
    course.doubtful_face_update = share;
    return Verdict::goes_on;
  }

  state = result;
  if (runs_away)
    average_velocity_traces(discretization_, state);
  const bool has_tried_enough = course.n_face_renewals++ == tuning::most_face_renewals;
  if (cells_have_converged && (runs_away || has_tried_enough)) {
    ++course.n_stalls;
    return Verdict::converged;
  }
  course.renews = true;
  return has_tried_enough ? Verdict::failed : Verdict::starts_anew;
}

StageSolver::Verdict StageSolver::react_to_stall(const Stage& stage, const State& state, Course& course) {
  if (is_newton_ || course.updates.size() <= tuning::patience ||
      error(course, 0) <= tuning::least_gain * error(course, tuning::patience))
    return Verdict::goes_on;
  const bool blames_cycle = course.reduction == FaceSolver::roughly &&
                            courant_rate(discretization_, state) * stage.step < tuning::still_courant_number;
  course.renews = !blames_cycle;
  if (blames_cycle || ++course.n_stalls > 1)
    course.reduction = std::min(course.reduction, tuning::closer_reduction);
  cycle_is_too_weak_ |= blames_cycle;
  return Verdict::starts_anew;
}

bool StageSolver::stays_at_rest(const Stage& stage, State& state) {
  if (!may_rest_ || data_.largest_speed(stage.time) > 0 || has_motion(discretization_, stage.base))
    return false;
  State trial = state;
  trial.assign_cells({{1, &stage.base}});
  if (jacobians_are_due(stage)) {
    corrector_.renew(stage, trial);
    jacobian_step_ = stage.step;
    ++work_.jacobians;
  }
  double first_speed = 0;
  for (int iteration = 0; iteration < tuning::most_trials_of_rest; ++iteration) {
    change_.assign({{1, &trial}});
    const Fgmres::Result linear = corrector_.correct_flow(stage, trial, tuning::strict_reduction);
    ++work_.nonlinear_iterations;
    work_.linear_iterations += linear.iterations;
    change_.assign({{1, &trial}, {-1, &change_}});
    round_off_ = {discretization_, stage, trial, discretization_.field_norms(trial), 0};
    first_speed = iteration == 0 ? round_off_.speed : first_speed;
    // The Jacobians of rest do not fit a flow this fast, and its round-off would soon excuse anything.
    if (!std::isfinite(round_off_.speed) || round_off_.speed > 2 * first_speed) {
      jacobian_step_ = 0;
      return false;
    }
    if (linear.converged && round_off_.speed <= tuning::rest_margin * round_off_.of_solution[0]) {
      state = trial;
      state.assign_cells({{1, &stage.base}});
      average_velocity_traces(discretization_, state);
      return true;
    }
    // A velocity that the next correction confirms is real.
    if (!(discretization_.norms(change_).velocity > 0.1 * round_off_.speed))
      break;
  }
  // The pressure is a better guess than the last.
  state = trial;
  if (courant_rate(discretization_, state) * stage.step > tuning::still_courant_number ||
      cell_reynolds_number(discretization_, state) > tuning::still_reynolds_number)
    jacobian_step_ = 0;
  return false;
}

void StageSolver::settle(double time, double step, State& state, State& rate) {
  // This is the stage whose solution the state would be, if the rate were right.
  State base = state;
  const Stage stage{time, step, base};
  base.assign({{1, &state}, {-step, &rate}});
  State ahead = state;  // Where the first stage will be.
  ahead.assign({{1, &state}, {2 * step, &rate}});
  corrector_.renew(stage, ahead);
  jacobian_step_ = step;
  ++work_.jacobians;
  corrector_.restore_continuity(stage, state);

  base.assign({{1, &state}, {-step, &rate}});
  State solved = state;
  if (!corrector_.correct_flow(stage, solved, tuning::strict_reduction).converged)
    return;
  const Layout& layout = discretization_.layout();
  for (int b = 0; b < discretization_.n_batches(); ++b)
    for (int i = 0; i < layout.cell_velocity.size; ++i)
      rate.cells(b)[i] += (solved.cells(b)[i] - state.cells(b)[i]) / step;
  for (int face = 0; face < static_cast<int>(discretization_.mesh().faces().size()); ++face)
    std::copy_n(solved.face(face), layout.face_density.first, state.face(face));
}

const State& StageSolver::response(const Stage& stage, const State& state) {
  anderson_.restart();
  iterate(stage, state, false, FaceSolver::roughly);
  return anderson_.last_update();
}

Point StageSolver::place_of_trouble() const {
  return place_of_largest(discretization_, anderson_.last_update(), field_scales(discretization_));
}

std::string StageSolver::advice() const {
  if (failure_ == Failure::law)
    return " " + failed_law_;
  if (failure_ == Failure::slow_progress)
    return concatenate(" The iteration was still gaining when it reached `solver/iteration limit`, ",
                       settings_.max_iterations, "; raise that.");
  if (failure_ == Failure::linear_solver)
    return settings_.linear == SolverSettings::Linear::direct || corrector_.has_fallen_back()
               ? " A linear system was singular or not finite."
               : " A linear system was not solved; try `solver/linear = direct`.";
  return std::string(" The iteration stalled or diverged") +
         (is_newton_ ? "." : "; try `solver/nonlinear = newton`.");
}

PerField StageSolver::iterate(const Stage& stage, const State& state, bool renews_jacobians,
                              double reduction) {
  if (renews_jacobians) {
    jacobian_step_ = stage.step;
    ++work_.jacobians;
  }
  ++work_.nonlinear_iterations;
  return anderson_.advance(state, [&](State& result) {
    const Fgmres::Result linear = corrector_.apply(stage, result, renews_jacobians, reduction);
    work_.linear_iterations += linear.iterations;
    update_is_sound_ = linear.converged;
  });
}

void StageSolver::measure_allowance(const Stage& stage, const Accuracy& accuracy) {
  const State& state = anderson_.last_result();
  change_.assign({{1, &state}, {-1, &stage.base}});
  const PerField size = discretization_.field_norms(state);
  round_off_ = {discretization_, stage, state, size, data_.largest_speed(stage.time)};
  allowed_ = allowed_error(discretization_, stage, accuracy, size, discretization_.field_norms(change_)) +
             round_off_.of_update;
}

bool StageSolver::jacobians_are_due(const Stage& stage) const {
  const Layout& layout = discretization_.layout();
  const int n_unknowns = layout.cell_velocity.size + layout.n_faces * layout.face_density.first;
  return std::abs(jacobian_step_ / stage.step - 1) > tuning::largest_step_change ||
         wasted_iterations_ > std::max(tuning::jacobian_cost, tuning::jacobian_cost_of_unknown * n_unknowns);
}

void StageSolver::account(const Course& course, bool had_new_jacobians) {
  if (course.n_stalls > 0)  // The next stage would stall too.
    jacobian_step_ = 0;
  if (had_new_jacobians)
    digits_per_iteration_ = wasted_iterations_ = 0;
  const std::size_t iterations = course.updates.size() - 1;
  const double digits = std::log10(error(course, iterations) / error(course, 0));
  if (iterations < 1 || !(digits > 0 && std::isfinite(digits)))
    return;
  const auto count = static_cast<double>(iterations);
  if (digits_per_iteration_ == 0)
    digits_per_iteration_ = std::min(digits / count, tuning::most_digits_per_iteration);
  wasted_iterations_ = std::max(0., wasted_iterations_ + count - digits / digits_per_iteration_);
}

}  // namespace atwood
