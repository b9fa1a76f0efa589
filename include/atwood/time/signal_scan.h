#pragma once

#include <functional>
#include <vector>
#include "atwood/base/interval.h"
#include "atwood/time/schedule.h"

namespace atwood {

/// Examines functions of time over a run: where they jump or bend, and how long a step may be if its stages
/// are to see them. Nothing here communicates.
class SignalScan {
 public:
  using Signal = std::function<double(double)>;
  /// The run is sampled at the ends of this many equal slots, so a pulse of 1e-4 of it holds a sample.
  static constexpr int n_slots = 1 << 14;

  /// Features that are small against `tolerance`, as a share of a signal's variation, may be passed over.
  SignalScan(double end_time, double tolerance);

  /// What is known of a signal beside its samples.
  struct Hints {
    double least_variation = 0;
    std::vector<double> kinks = {};
    std::function<Interval(const Interval&)> enclose = {};  ///< Holds its values over any times.
  };

  /// Returns each jump or kink that matters, in order, with a tight bracket.
  std::vector<Schedule::Break> add(const Signal& signal, const Hints& hints);
  /// Makes the steps that touch these times no longer than `step`.
  void limit_steps(Interval times, double step);

  /// For each slot, the longest step that may touch it.
  std::vector<double>& longest_steps() { return longest_steps_; }

 private:
  /// Samples, equally spaced.
  struct Window {
    double start;
    double spacing;
    std::vector<double> values;
  };

  Window sample(const Signal& signal, Interval times, int n_intervals);
  /// Zooms in on the rough places. A smooth one ceases to be rough, since its fourth differences fall faster
  /// than `threshold` does. Returns whether the window holds a break, or is too fine to tell.
  bool find_breaks(const Signal& signal, const Window& window, double threshold,
                   std::vector<Interval>& breaks);
  /// Drops those at which the signal only follows a curve in small pieces, as a dense table does.
  std::vector<Interval> without_slight(const Signal& signal, const std::vector<Interval>& breaks,
                                       double slight) const;
  void add_hidden_pulses(const Signal& signal, const Hints& hints, std::vector<Interval>& breaks) const;
  void limit_steps(const Window& window, const std::vector<Interval>& breaks);

  double end_time_;
  double tolerance_;
  std::vector<double> longest_steps_;
  double significant_ = 0;  ///< A fourth difference that counts, in the signal at hand.
  double size_ = 0;         ///< Of that signal.
  long n_samples_ = 0;      ///< Taken of it.
};

}  // namespace atwood
