#include "atwood/time/signal_scan.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include "atwood/time/events.h"

namespace atwood {
namespace {

/// Relative to the variation, the fourth difference of a kink whose slope changes by 2% of the mean one.
constexpr double least_roughness = 1e-6;
/// Relative to a signal's size, and to the end time. Both leave room for cancellation in a formula.
constexpr double value_round_off = 1e-12;
constexpr double time_round_off = 1e-14;
/// What is rough over more of the run than this is a curve, and no break.
constexpr double widest_break = 1e-7;
/// Noise would be zoomed in on for ever.
constexpr long most_samples = 256L * SignalScan::n_slots;
constexpr int zoom = 4;
/// The stages of a step are at most 0.6 of it apart, and a stencil's points are then within their reach.
constexpr double spacings_per_step = 3;

double fourth_difference(const double* middle, std::ptrdiff_t stride) {
  return std::abs(middle[-2 * stride] + middle[2 * stride] - 4 * (middle[-stride] + middle[stride]) +
                  6 * *middle);
}

}  // namespace

SignalScan::SignalScan(double end_time, double tolerance)
    : end_time_(end_time),
      tolerance_(tolerance),
      longest_steps_(n_slots, std::numeric_limits<double>::infinity()) {}

std::vector<Schedule::Break> SignalScan::add(const Signal& signal, const Hints& hints) {
  n_samples_ = 0;
  const Window whole = sample(signal, {0, end_time_}, n_slots);
  const auto [lowest, highest] = std::minmax_element(whole.values.begin(), whole.values.end());
  size_ = std::max(-*lowest, *highest);
  const double variation = std::max(*highest - *lowest, hints.least_variation);
  significant_ = std::min(10 * tolerance_, 1e-2) * variation + value_round_off * size_;

  std::vector<Interval> brackets;
  if (*lowest < *highest)
    find_breaks(signal, whole, least_roughness * variation, brackets);
  brackets = without_slight(signal, brackets, tolerance_ * variation);
  for (const double time : hints.kinks)
    brackets.push_back({time, time});
  std::sort(brackets.begin(), brackets.end());
  if (hints.enclose)
    add_hidden_pulses(signal, hints, brackets);
  if (*lowest < *highest)
    limit_steps(whole, brackets);

  std::vector<Schedule::Break> breaks;
  breaks.reserve(brackets.size());
  for (const auto& [before, after] : brackets) {
    // Across a kink it changes no faster than on one of its sides.
    const double width = after - before;
    const double beside =
        std::abs(signal(before) - signal(before - width)) + std::abs(signal(after + width) - signal(after));
    breaks.push_back({before, before, after,
                      !(std::abs(signal(after) - signal(before)) <= 2 * beside + value_round_off * size_)});
  }
  return breaks;
}

std::vector<Interval> SignalScan::without_slight(const Signal& signal, const std::vector<Interval>& breaks,
                                                 double slight) const {
  std::vector<Interval> kept;
  for (std::size_t i = 0; i < breaks.size(); ++i) {
    const auto [before, after] = breaks[i];
    const double room = std::min(before - (i > 0 ? breaks[i - 1][1] : 0),
                                 (i + 1 < breaks.size() ? breaks[i + 1][0] : end_time_) - after);
    const double jump = signal(after) - signal(before);
    const double bend = signal(after + room) - signal(after) - signal(before) + signal(before - room);
    if (room > end_time_ * std::sqrt(tolerance_) ||
        !(std::abs(jump) <= value_round_off * size_ + widest_break * size_ && std::abs(bend) / 8 <= slight))
      kept.push_back(breaks[i]);
  }
  return kept;
}

void SignalScan::add_hidden_pulses(const Signal& signal, const Hints& hints,
                                   std::vector<Interval>& breaks) const {
  const auto n_known = static_cast<std::ptrdiff_t>(breaks.size());
  for (int slot = 0; slot < n_slots; ++slot) {
    const Interval times{end_time_ * slot / n_slots, end_time_ * (slot + 1) / n_slots};
    const auto next = std::partition_point(breaks.begin(), breaks.begin() + n_known,
                                           [&](const Interval& known) { return known[1] < times[0]; });
    // Where the steps are shorter than a slot, their stages see enough.
    if ((next - breaks.begin() == n_known || (*next)[0] > times[1]) &&
        longest_steps_[slot] > times[1] - times[0])
      for (const double cut : cut_hidden_pulse(signal, hints.enclose, times, significant_,
                                               widest_break * widest_break * end_time_ * n_slots))
        breaks.push_back({cut, cut});
  }
  std::sort(breaks.begin(), breaks.end());
}

SignalScan::Window SignalScan::sample(const Signal& signal, Interval times, int n_intervals) {
  Window window{times[0], (times[1] - times[0]) / n_intervals, std::vector<double>(n_intervals + 1)};
  for (int i = 0; i <= n_intervals; ++i) {
    // A factor may be undefined where the formula does not use it.
    const double value = signal(std::min(times[0] + i * window.spacing, times[1]));
    window.values[i] = std::isfinite(value) ? value : 0;
  }
  n_samples_ += n_intervals;
  return window;
}

bool SignalScan::find_breaks(const Signal& signal, const Window& window, double threshold,
                             std::vector<Interval>& breaks) {
  const std::vector<double>& values = window.values;
  const int last = static_cast<int>(values.size()) - 3;
  const auto round_off = [&](int i) {
    const double slope = std::abs(values[i + 2] - values[i - 2]) / window.spacing;
    return value_round_off * size_ + time_round_off * end_time_ * slope;
  };
  bool is_rough = false;
  bool is_at_round_off = false;
  for (int first = 2; first <= last && n_samples_ < most_samples; ++first) {
    const auto stands_out = [&](int i) {
      const double difference = fourth_difference(&values[i], 1);
      return difference > threshold && difference > round_off(i);
    };
    if (!stands_out(first))
      continue;
    int end = first;
    for (int i = first; i <= std::min(end + 4, last); ++i)
      end = stands_out(i) ? i : end;
    const Interval times{window.start + (first - 2) * window.spacing,
                         std::min(window.start + (end + 2) * window.spacing, end_time_)};
    const std::size_t n_known = breaks.size();
    const Window closer = sample(signal, times, zoom * (end - first + 4));
    const bool is_sharp = find_breaks(signal, closer, threshold / zoom, breaks);
    if (is_sharp && breaks.size() == n_known && times[1] - times[0] < widest_break * end_time_)
      breaks.push_back(times);
    if (closer.spacing * zoom * zoom * n_slots > 0.99 * end_time_)
      limit_steps(closer, breaks);
    is_rough = true;
    first = end;
  }
  for (int i = 2; i <= last && !is_rough && !is_at_round_off; ++i)
    is_at_round_off = round_off(i) > threshold;
  return is_at_round_off;
}

void SignalScan::limit_steps(const Window& window, const std::vector<Interval>& breaks) {
  const int n_intervals = static_cast<int>(window.values.size()) - 1;
  for (int stride = 1; 4 * stride <= n_intervals; stride *= 2)
    for (int i = 2 * stride; i + 2 * stride <= n_intervals; i += stride) {
      if (!(fourth_difference(&window.values[i], stride) > significant_))
        continue;
      const Interval stencil{window.start + (i - 2 * stride) * window.spacing,
                             window.start + (i + 2 * stride) * window.spacing};
      const auto next = std::partition_point(
          breaks.begin(), breaks.end(), [&](const Interval& bracket) { return bracket[1] < stencil[0]; });
      if (next == breaks.end() || (*next)[0] > stencil[1])
        limit_steps(stencil, spacings_per_step * stride * window.spacing);
    }
}

void SignalScan::limit_steps(Interval times, double step) {
  const double slot = end_time_ / n_slots;
  const int end = std::min(n_slots, static_cast<int>(std::ceil(times[1] / slot)));
  for (int i = static_cast<int>(times[0] / slot); i < end; ++i)
    longest_steps_[i] = std::min(longest_steps_[i], std::max(step, slot / zoom));
}

}  // namespace atwood
