#include "atwood/solver/stage_solver.h"

#include <utility>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/solver/tuning.h"
#include "atwood/space/faces.h"
#include "atwood/space/locate_largest.h"

namespace atwood {
namespace {

double size_in(const PerField& units, const PerField& update) {
  return std::sqrt((update * update / (units * units)).sum());
}

bool is_below(const PerField& update, const PerField& limit) {
  for (std::size_t i = 0; i < update.size(); ++i)
    if (!(update[i] < limit[i]))
      return false;
  return true;
}

}  // namespace

StageSolver::StageSolver(ImplicitSystem& system, const SolverSettings& settings)
    : system_(system),
      space_(system.space()),
      settings_(settings),
      is_newton_(settings.nonlinear == SolverSettings::Nonlinear::newton),
      anderson_(space_, is_newton_ ? 0 : tuning::anderson_depth),
      change_(space_.make_cell_state()) {}

bool StageSolver::solve(const Stage& stage, const Accuracy& accuracy, State& state) {
  try {
    const bool has_converged = converge(stage, accuracy, state);
    copy_faces_from_owners(space_, state);
    return has_converged;
  } catch (const SolveError& error) {  // A shorter step may keep the iterates where the user's laws hold.
    failure_ = Failure::law;
    failed_law_ = error.what();
    system_.discard_jacobians();
    anderson_.restart();
    anderson_.advance(stage.base, [](State&) {});
    return false;
  }
}

bool StageSolver::converge(const Stage& stage, const Accuracy& accuracy, State& state) {
  const std::unique_ptr<StageEquations> equations = system_.pose(stage, state);
  const std::optional<RoundOff> at_equilibrium = equations->prepare(state, jacobians_are_due(stage));
  is_at_equilibrium_ = at_equilibrium.has_value();
  if (at_equilibrium) {
    allowance_.round_off = *at_equilibrium;
    return true;
  }

  const int jacobians_before = work().jacobians;
  Course course{*equations, accuracy.is_strict || jacobians_are_due(stage), tuning::roughly};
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
    course.updates.push_back(iterate(*equations, state, course.renews || is_newton_, course.reduction));
    // The allowance follows the state for as long as that changes by a per cent.
    const bool is_far = course.updates.size() == 1 || error(course, 0) * accuracy.of_change > 0.01;
    if (iteration < 2 || is_far)
      measure_allowance(*equations, stage, accuracy);
    verdict = judge(is_far, course, state);
    if (verdict == Verdict::converged) {
      account(course, work().jacobians > jacobians_before);
      equations->complete(state);
      return true;
    }
  }
  if (verdict == Verdict::failed)
    equations->abandon();
  failure_ = !update_is_sound_                                   ? Failure::linear_solver
             : verdict == Verdict::failed || course.n_stalls > 1 ? Failure::divergence
                                                                 : Failure::slow_progress;
  system_.discard_jacobians();
  return false;
}

double StageSolver::error(const Course& course, std::size_t age) const {
  return size_in(allowance_.error, course.updates[course.updates.size() - 1 - age]);
}

StageSolver::Verdict StageSolver::judge(bool is_far, Course& course, State& state) {
  const std::size_t count = course.updates.size();
  const double newest = error(course, 0);
  if (!(newest <= tuning::divergent_growth * error(course, count - 1)))
    return Verdict::failed;
  // The allowance follows the state, and would hide this.
  if (course.first_size.size() == 0)
    course.first_size = allowance_.typical_size;
  if (!is_below(course.updates.back(), tuning::runaway_update * course.first_size))
    return Verdict::failed;

  const double contraction = count > 1 ? newest / error(course, 1) : 1;
  const bool may_be_noise =
      count > 2 && newest > 0.5 * error(course, 2) &&
      size_in(allowance_.round_off.of_update, course.updates.back()) < tuning::widest_noise;
  // A weak cycle stagnates too.
  const bool is_noise = may_be_noise && course.reduction != tuning::roughly;
  // What remains after an update is about the next one. A field may be slower than the whole.
  PerField remaining = course.updates.back();
  for (std::size_t i = 0; count > 1 && i < remaining.size(); ++i)
    if (const double previous = course.updates[count - 2][i]; previous > 0)
      remaining[i] *= std::clamp(2 * std::max(contraction, remaining[i] / previous), 0.1, 1.);
  const bool has_converged = update_is_sound_ && (size_in(allowance_.error, remaining) <= 1 || is_noise);
  if ((has_converged || is_far || course.doubtful_update > 0) && !is_newton_)
    if (const Verdict verdict = judge_algebraic(course, state); verdict != Verdict::goes_on)
      return verdict;

  if (has_converged && course.doubtful_update == 0) {
    state = anderson_.last_result();
    for (std::size_t i = 0; is_noise && i < allowance_.error.size(); ++i)
      allowance_.round_off.of_solution[i] =
          std::max(allowance_.round_off.of_solution[i], course.updates.back()[i]);
    return Verdict::converged;
  }

  // Updates are measured in the cells, so a guess with wrong algebraic unknowns can look better than all that
  // follows.
  if (count == 2 && contraction > 0.5)
    anderson_.keep_newest();
  anderson_.mix(allowance_.error, state);
  course.renews = false;
  if (may_be_noise) {
    course.reduction = std::min(course.reduction, tuning::closer_reduction);
    cycle_is_too_weak_ = true;
    return Verdict::starts_anew;
  }
  return react_to_stall(state, course);
}

// Nothing slows the algebraic unknowns. If their equations have become twice as steep since the Jacobian was
// taken, each update overshoots, and in a short step the other updates do not show it until it is too late.
StageSolver::Verdict StageSolver::judge_algebraic(Course& course, State& state) {
  const State& result = anderson_.last_result();
  const double share = course.equations.algebraic_update(result, state, allowance_);
  const bool runs_away = share > tuning::runaway_algebraic_update;
  const bool jacobians_fit =
      course.renews && is_below(course.updates.back(), tuning::fitting_update * allowance_.size);
  const double previous_share = std::exchange(course.doubtful_update, 0);
  if (!(share > tuning::largest_algebraic_update) || (jacobians_fit && !runs_away) ||
      !course.equations.may_overshoot(result))
    return Verdict::goes_on;
  // A bad guess gives a large update too, but only one.
  if (!runs_away && (previous_share == 0 || share < tuning::least_algebraic_gain * previous_share)) {
    course.doubtful_update = share;
    return Verdict::goes_on;
  }

  state = result;
  // What comes back after a reset may be right, as when a wind sets in on a slow flow. The next update tells.
  if (runs_away && course.n_algebraic_renewals % 2 == 0)
    course.equations.reset_algebraic(state);
  const bool has_tried_enough = course.n_algebraic_renewals++ == tuning::most_algebraic_renewals;

  course.renews = true;
  return has_tried_enough ? Verdict::failed : Verdict::starts_anew;
}

StageSolver::Verdict StageSolver::react_to_stall(const State& state, Course& course) {
  if (is_newton_ || course.updates.size() <= tuning::patience ||
      error(course, 0) <= tuning::least_gain * error(course, tuning::patience))
    return Verdict::goes_on;
  const bool blames_cycle = course.reduction == tuning::roughly && course.equations.is_nearly_linear(state);
  course.renews = !blames_cycle;
  if (blames_cycle || ++course.n_stalls > 1)
    course.reduction = std::min(course.reduction, tuning::closer_reduction);
  cycle_is_too_weak_ |= blames_cycle;
  return Verdict::starts_anew;
}

const State& StageSolver::response(const Stage& stage, const State& state) {
  anderson_.restart();
  iterate(*system_.pose(stage, state), state, false, tuning::roughly);
  return anderson_.last_update();
}

Point StageSolver::place_of_trouble() const {
  return place_of_largest(space_, anderson_.last_update(), system_.scales());
}

std::string StageSolver::advice() const {
  if (failure_ == Failure::law)
    return " " + failed_law_;
  if (failure_ == Failure::slow_progress)
    return concatenate(" The iteration was still gaining when it reached `solver/iteration limit`, ",
                       settings_.max_iterations, "; raise that.");
  if (failure_ == Failure::linear_solver)
    return system_.solves_directly() ? " A linear system was singular or not finite."
                                     : " A linear system was not solved; try `solver/linear = direct`.";
  return std::string(" The iteration stalled or diverged") +
         (is_newton_ ? "." : "; try `solver/nonlinear = newton`.");
}

PerField StageSolver::iterate(StageEquations& equations, const State& state, bool renews_jacobians,
                              double reduction) {
  return anderson_.advance(state, [&](State& result) {
    update_is_sound_ = equations.correct(result, renews_jacobians, reduction);
  });
}

void StageSolver::measure_allowance(const StageEquations& equations, const Stage& stage,
                                    const Accuracy& accuracy) {
  const State& state = anderson_.last_result();
  change_.assign({{1, &state}, {-1, &stage.base}});
  const PerField size = space_.field_norms(state);
  allowance_ = equations.allowance(accuracy, state, size, space_.field_norms(change_));
}

bool StageSolver::jacobians_are_due(const Stage& stage) const {
  return std::abs(system_.jacobian_step() / stage.step - 1) > tuning::largest_step_change ||
         wasted_iterations_ > system_.jacobian_cost();
}

void StageSolver::account(const Course& course, bool had_new_jacobians) {
  if (course.n_stalls > 0)  // The next stage would stall too.
    system_.discard_jacobians();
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
