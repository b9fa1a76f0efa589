#pragma once

#include <set>

#include "atwood/hho/problem_data.h"
#include "atwood/time/field_ranges.h"
#include "atwood/time/settings.h"
#include "atwood/transport/limiter.h"

namespace atwood {

/// A problem on a mesh, discretised: its data, its state and the bounds of its transported fields. The
/// constructor makes the last checks of the input. All calls are collective.
class Flow {
 public:
  /// The state is the projection of the initial conditions, as far as `source` does not replace it. One that
  /// `replaces_all` gets no projection to start from.
  Flow(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme, const TimeSettings& time,
       const StateSource& source = {}, bool replaces_all = false);

  Discretization& discretization() { return discretization_; }
  const Discretization& discretization() const { return discretization_; }
  ProblemData& data() { return *data_; }
  const ProblemData& data() const { return *data_; }
  const Problem& problem() const { return problem_; }
  State& state() { return state_; }
  const State& state() const { return state_; }
  bool is_limited() const { return scheme_.limits_density; }
  const FieldRange& range(int field) const { return (*ranges_)[field]; }
  Interval bounds(int field = 0) const { return ranges_->bounds(field); }
  /// The state with every cell's means within their bounds, as of the last limit().
  const State& shown_state() const { return shown_ ? *shown_ : state_; }
  /// If a field diffuses, the state as it was before that: the faces still fit it.
  const State& solved_state() const { return unlimited_ ? *unlimited_ : state_; }
  /// A law's arguments with the solution at the low (0) or the high (1) end of its range. They are valid
  /// until the next call with that end.
  Expression::Arguments typical_arguments(int end);

  /// To be called before a step through these times. Returns whether the equations have changed, so that the
  /// last rate is stale.
  bool take_in_inflow(Interval times);
  /// To be called after a step. Returns the same.
  bool watch_openings(double time);
  /// Gives a notice, once for each boundary, if the drag on entering fluid shapes the present flow.
  void report_drag();
  /// A number that changes with the equations, and with their data at these times.
  double fingerprint(Interval times);
  /// Keeps the state near its bounds, and renews the shown one. Returns the largest change of the former,
  /// relative to the range of the data.
  double limit(double time = 0);
  /// Throws a SolveError if the state is not finite or the density is not positive.
  void check_state(double time);
  /// What a source gives back to resume the run.
  std::map<std::string, double> save() const;

  /// The forms that are in force, for the log.
  std::string describe() const;
  void notify(std::string notice) { notices_.push_back(std::move(notice)); }
  /// What the user should be told, since the last call.
  std::vector<std::string> take_notices() { return std::exchange(notices_, {}); }

 private:
  void choose_scales(const TimeSettings& time, const std::map<std::string, double>& saved);
  void check_mean_velocity(double end_time) const;
  /// Whether the polynomials of a field must be within its bounds, and not only the cells' means.
  bool needs_bounded_polynomials(int field) const;
  bool has_bounds(int field) const;
  void update_shown_state(double time);

  const SchemeSettings& scheme_;
  const Problem& problem_;
  Discretization discretization_;
  State state_;
  bool keeps_expressions_ = true;
  double ambient_density_ = 0;
  std::optional<FieldRanges> ranges_;
  std::optional<State> shown_, unlimited_;
  std::array<std::vector<double>, 2> typical_scalars_;
  bool has_told_of_density_ = false;
  std::optional<ProblemData> data_;
  std::optional<Limiter> limiter_;
  FieldSampler sampler_;
  std::vector<std::string> notices_;
  std::set<int> reported_inlets_;
};

}  // namespace atwood
