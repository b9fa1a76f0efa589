#include <algorithm>
#include <limits>

#include "atwood/time/schedule.h"

namespace atwood {
std::vector<Schedule::Break>::const_iterator Schedule::first_not_before(double time) const {
  return std::partition_point(breaks_.begin(), breaks_.end(),
                              [&](const Break& one) { return one.after + same_time * end_time_ < time; });
}

const Schedule::Break* Schedule::break_at(double time) const {
  const auto found = first_not_before(time);
  return found != breaks_.end() && found->before - same_time * end_time_ <= time ? &*found : nullptr;
}

double Schedule::next_break(double time) const {
  const auto next = first_not_before(time) + (break_at(time) != nullptr ? 1 : 0);
  return next != breaks_.end() ? next->time : std::numeric_limits<double>::infinity();
}

double Schedule::span_at(double time) const {
  const auto next = first_not_before(time) + (break_at(time) != nullptr ? 1 : 0);
  return (next != breaks_.end() ? next->time : end_time_) - (next != breaks_.begin() ? next[-1].time : 0);
}

double Schedule::just_after(double time) const {
  const Break* found = break_at(time);
  return found != nullptr ? std::max(time, found->after) : time;
}

double Schedule::just_before(double time) const {
  const Break* found = break_at(time);
  return found != nullptr ? std::min(time, found->before) : time;
}

double Schedule::longest_step(double time, double wanted) const {
  if (longest_steps_.empty())
    return wanted;
  double longest = wanted;
  for (auto i = static_cast<std::size_t>(time / slot()); i < longest_steps_.size(); ++i) {
    const double distance = static_cast<double>(i) * slot() - time;
    if (distance >= longest)
      break;
    longest = std::min(longest, std::max(distance, longest_steps_[i]));
  }
  return longest;
}

std::pair<double, double> Schedule::tightest_limit() const {
  const auto tightest = std::min_element(longest_steps_.begin(), longest_steps_.end());
  if (tightest == longest_steps_.end())
    return {0, std::numeric_limits<double>::infinity()};
  return {slot() * static_cast<double>(tightest - longest_steps_.begin()), *tightest};
}
}  // namespace atwood
