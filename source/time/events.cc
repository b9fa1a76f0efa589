#include "atwood/time/events.h"

#include <algorithm>
#include <cmath>

namespace atwood {

std::vector<double> find_crossings(const std::function<double(double)>& function,
                                   const std::vector<double>& values, double end_time, int n_slots) {
  std::vector<double> crossings;
  for (int slot = 0; slot < n_slots && !values.empty(); ++slot) {
    const Interval times{end_time * slot / n_slots, end_time * (slot + 1) / n_slots};
    const double first = function(times[0]), last = function(times[1]);
    if (!(std::abs(last - first) > 0))
      continue;
    const auto end = std::upper_bound(values.begin(), values.end(), std::max(first, last));
    for (auto value = std::lower_bound(values.begin(), end, std::min(first, last)); value != end; ++value) {
      // The secant is right at once for an affine function.
      double time = times[0] + (*value - first) / (last - first) * (times[1] - times[0]);
      for (Interval bracket = times;
           bracket[0] < time && time < bracket[1] &&
           std::abs(function(time) - *value) > std::numeric_limits<double>::epsilon() * std::abs(*value);
           time = (bracket[0] + bracket[1]) / 2)
        bracket[(function(time) < *value) == (first < last) ? 0 : 1] = time;
      crossings.push_back(time);
    }
  }
  return crossings;
}

std::vector<double> cut_hidden_pulse(const std::function<double(double)>& function,
                                     const std::function<Interval(const Interval&)>& enclose,
                                     const Interval& times, double significant, double shortest) {
  constexpr std::size_t most_cuts = 200;  // Interval arithmetic may see a pulse where there is none.
  const auto [low, high] = std::minmax({function(times[0]), function(times[1])});
  const auto excess = [low = low, high = high](const Interval& values) {
    return std::max(low - values[0], values[1] - high);
  };
  const double height = excess(enclose(times));
  if (!(height > significant) || std::isinf(height))
    return {};

  std::vector<double> cuts{times[0], times[1]};
  std::vector<Interval> pieces{times};
  bool is_real = false;
  while (!pieces.empty() && cuts.size() < most_cuts) {
    const auto [first, last] = pieces.back();
    pieces.pop_back();
    const Interval values = enclose({first, last});
    if (last - first < shortest || values[1] - values[0] <= height / 4)
      continue;
    const double middle = cuts.emplace_back((first + last) / 2);
    is_real |= excess({function(middle), function(middle)}) > significant;
    pieces.insert(pieces.end(), {{first, middle}, {middle, last}});
  }
  return is_real ? cuts : std::vector<double>();
}

}  // namespace atwood
