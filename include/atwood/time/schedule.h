#pragma once

#include <utility>
#include <vector>

namespace atwood {
/// When the data of a run change. An error estimate sees the data only at the stages, so it can neither find
/// a pulse nor pass a jump.
class Schedule {
 public:
  /// Times closer than this share of the run count as one.
  static constexpr double same_time = 1e-11;

  /// A jump or a kink.
  struct Break {
    double time;    ///< The roundest number that it could be.
    double before;  ///< A time at which the old data still hold.
    double after;   ///< One at which the new ones do.
    bool is_jump = true;
  };

  /// The breaks are in order. `longest_steps` has one for each of some equal parts of the run, or none.
  explicit Schedule(double end_time, std::vector<Break> breaks = {}, std::vector<double> longest_steps = {},
                    bool may_miss_jumps = false)
      : end_time_(end_time),
        breaks_(std::move(breaks)),
        longest_steps_(std::move(longest_steps)),
        may_miss_jumps_(may_miss_jumps) {}

  const std::vector<Break>& breaks() const { return breaks_; }

  /// Null if there is none, give or take round-off.
  const Break* break_at(double time) const;

  /// Infinite if there is none.
  double next_break(double time) const;

  /// The time between the breaks around this one, or the ends of the run.
  double span_at(double time) const;
  /// Where the data are read for a step that starts, or ends, at this time: on its own side of a break.
  double just_after(double time) const;
  double just_before(double time) const;

  /// Whether an edge may travel through the quadrature points, at times that are no breaks.
  bool may_miss_jumps() const { return may_miss_jumps_; }

  /// The longest step from this time, up to `wanted`, whose stages see what the data do.
  double longest_step(double time, double wanted) const;

  /// Where the steps must be shortest, and how short.
  std::pair<double, double> tightest_limit() const;

 private:
  std::vector<Break>::const_iterator first_not_before(double time) const;
  double slot() const { return end_time_ / static_cast<double>(longest_steps_.size()); }

  double end_time_;
  std::vector<Break> breaks_;
  std::vector<double> longest_steps_;
  bool may_miss_jumps_;
};
}  // namespace atwood
