#pragma once

#include "atwood/hho/problem_data.h"
#include "atwood/time/density_range.h"
#include "atwood/time/density_sampler.h"
#include "atwood/time/limiter.h"
#include "atwood/time/scheme_settings.h"
#include "atwood/time/settings.h"

namespace atwood {

/// A problem on a mesh, discretised: its data, its state and the bounds of its density. The constructor makes
/// the last checks of the input. All calls are collective.
class Flow {
 public:
  Flow(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme, const TimeSettings& time);

  Discretization& discretization() { return discretization_; }
  const Discretization& discretization() const { return discretization_; }
  ProblemData& data() { return data_; }
  const ProblemData& data() const { return data_; }
  const Problem& problem() const { return problem_; }
  State& state() { return state_; }
  const State& state() const { return state_; }
  bool is_limited() const { return scheme_.limits_density; }
  const DensityRange& density_range() const { return range_; }
  /// The user's bounds where they are given, or else the range of the data.
  Interval bounds() const;

  /// Makes the batches hold the data for this time and the state's density.
  void set_data(double time);
  /// To be called before a step through these times. Returns whether the equations have changed, so that the
  /// last rate is stale.
  bool take_in_inflow(Interval times);
  /// To be called after a step. Returns the same.
  bool watch_openings(double time);
  /// A number that changes with the equations and their data at these times; the last is then the one set.
  double fingerprint(Interval times);
  /// For a run that goes on from a checkpoint.
  void restore_range(Interval range);
  /// Returns the largest change, relative to the range of the data.
  double limit();
  /// Throws a SolveError if the state is not finite or, without the limiter, the density is not positive.
  void check_state(double time);

  /// The forms that are in force, for the log.
  std::string describe() const;
  void notify(std::string notice) { notices_.push_back(std::move(notice)); }
  /// What the user should be told, since the last call.
  std::vector<std::string> take_notices() { return std::exchange(notices_, {}); }

 private:
  void choose_scales(const Problem& problem, const TimeSettings& time);
  void check_bounds() const;
  void formulate();

  const SchemeSettings& scheme_;
  const Problem& problem_;
  Discretization discretization_;
  ProblemData data_;
  State state_;
  DensityRange range_;
  std::optional<Limiter> limiter_;
  DensitySampler sampler_;
  std::vector<std::string> notices_;
};

}  // namespace atwood
