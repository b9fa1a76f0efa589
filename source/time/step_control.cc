#include "atwood/time/step_control.h"

#include <algorithm>
#include <cmath>

namespace atwood {
namespace {

/// Times that differ by less than this share of a step count as equal.
constexpr double slack = 1e-6;
/// The share of the tolerance that a step aims at.
constexpr double aim = 0.35;
constexpr double no_ceiling = 1e300;
/// After a failure the steps need ten to double, and then recover ever faster.
constexpr double slowest_growth = 1.05;
constexpr double growth_of_growth = 1.1;

}  // namespace

StepControl::StepControl(const TimeSettings& settings, double output_interval, int estimate_order,
                         double first_step)
    : settings_(settings),
      stop_interval_(output_interval > 0 ? std::min(output_interval, settings.end_time) : settings.end_time),
      estimate_order_(estimate_order),
      wanted_(first_step),
      ceiling_(no_ceiling),
      ceiling_growth_(slowest_growth),
      largest_(first_step) {
  if (settings.steps)
    stop_interval_ = wanted_ = largest_ = settings.end_time / *settings.steps;
}

double StepControl::next_stop(double time, double next_break) const {
  const double margin = is_adaptive() ? output_slack : slack;
  const double stop = (std::floor(time / stop_interval_ + margin) + 1) * stop_interval_;
  if (is_adaptive() && next_break < std::min(stop + margin * stop_interval_, settings_.end_time))
    return next_break;
  return stop > settings_.end_time - slack * stop_interval_ ? settings_.end_time : stop;
}

double StepControl::step_end(double time, double courant_rate, double next_break, double longest) const {
  longest =
      std::min({wanted_, ceiling_, settings_.largest_step.value_or(never), is_adaptive() ? longest : never});
  if (settings_.largest_courant_number && courant_rate * longest > *settings_.largest_courant_number)
    longest = *settings_.largest_courant_number / courant_rate;
  const double stop = next_stop(time, next_break);
  const double n_steps = std::ceil((stop - time) / longest - slack);
  return n_steps <= 1 ? stop : time + (stop - time) / n_steps;
}

bool StepControl::judge(double step, double error) {
  if (is_adaptive()) {
    // An error that has grown beyond what the change of step explains is expected to grow so again.
    const double constant = error / std::pow(step, estimate_order_);
    const double growth = last_error_constant_ > 0 ? std::clamp(constant / last_error_constant_, 1., 3.) : 1;
    const double factor = std::clamp(std::pow(aim / (growth * error), 1. / estimate_order_), 0.2, 3.);
    if (error <= 1)
      last_error_constant_ = constant;
    // A new step size costs new Jacobians and spoils the predictions, so small changes are not made.
    if (factor < 0.92)
      wanted_ = factor * step;
    else if (factor > 1.2)
      wanted_ = std::max(wanted_, factor * step);
  }
  if (error > 1)
    return false;
  ceiling_ = std::min(ceiling_growth_ * ceiling_, no_ceiling);
  ceiling_growth_ = std::min(1 + growth_of_growth * (ceiling_growth_ - 1), 2.);
  // Steps that the data have cut short are the measure of those to come.
  largest_ = is_adaptive() && step < 0.3 * wanted_ ? step : std::max(largest_, step);
  return true;
}

void StepControl::report_failure(double step) {
  ceiling_ = step / 2;
  ceiling_growth_ = slowest_growth;
}

void StepControl::start_anew(double step) {
  if (!is_adaptive())
    return;
  wanted_ = largest_ = step;
  ceiling_ = no_ceiling;
  last_error_constant_ = 0;
}

bool StepControl::is_hopeless() const {
  return std::min(wanted_, ceiling_) < (is_adaptive() ? 1e-7 : 1e-3) * largest_;
}

void StepControl::recall(const StepControlMemory& memory) {
  ceiling_ = memory.ceiling;
  ceiling_growth_ = memory.ceiling_growth.value_or(slowest_growth);
  if (is_adaptive()) {
    wanted_ = memory.wanted;
    largest_ = memory.largest;
    last_error_constant_ = memory.error_constant;
  }
}

}  // namespace atwood
