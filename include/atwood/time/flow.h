#pragma once

#include <set>

#include "atwood/hho/problem_data.h"
#include "atwood/time/scheme_settings.h"
#include "atwood/time/settings.h"
#include "atwood/transport/field_range.h"
#include "atwood/transport/limiter.h"

namespace atwood {

/// A problem on a mesh, discretised: its data, its state and the bounds of its transported fields. The
/// constructor makes the last checks of the input. All calls are collective.
class Flow {
 public:
  /// The state is the projection of the initial conditions, as far as `source` does not replace it.
  Flow(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme, const TimeSettings& time,
       const StateSource& source = {});

  Discretization& discretization() { return discretization_; }
  const Discretization& discretization() const { return discretization_; }
  ProblemData& data() { return *data_; }
  const ProblemData& data() const { return *data_; }
  const Problem& problem() const { return problem_; }
  State& state() { return state_; }
  const State& state() const { return state_; }
  bool is_limited() const { return scheme_.limits_density; }
  const FieldRange& range(int field) const { return ranges_[field]; }
  /// Whether all transported fields are.
  bool is_uniform() const;
  /// The user's bounds where they are given, or else the range of the data.
  Interval bounds(int field = 0) const;

  /// To be called before a step through these times. Returns whether the equations have changed, so that the
  /// last rate is stale.
  bool take_in_inflow(Interval times);
  /// To be called after a step. Returns the same.
  bool watch_openings(double time);
  /// Gives a notice, once for each boundary, if the drag on entering fluid shapes the present flow.
  void report_drag();
  /// A number that changes with the equations, and with their data at these times.
  double fingerprint(Interval times);
  /// Returns the largest change, relative to the range of the data.
  double limit();
  /// Throws a SolveError if the state is not finite or, without the limiter, the density is not positive.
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
  void check_bounds() const;
  void formulate();

  const SchemeSettings& scheme_;
  const Problem& problem_;
  Discretization discretization_;
  State state_;
  bool keeps_expressions_ = true;
  double ambient_density_ = 0;
  std::vector<FieldRange> ranges_;
  std::optional<ProblemData> data_;
  std::optional<Limiter> limiter_;
  FieldSampler sampler_;
  std::vector<std::string> notices_;
  std::set<int> reported_inlets_;
};

}  // namespace atwood
