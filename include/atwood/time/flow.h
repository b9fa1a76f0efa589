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
  State& state() { return state_; }
  const DensityRange& density_range() const { return range_; }
  /// The user's bounds where they are given, or else the range of the data.
  Interval bounds() const;

  /// Makes the batches hold the data for this time and the state's density.
  void set_data(double time);
  /// To be called before a step through these times.
  void take_in_inflow(Interval times);
  /// For a run that goes on from a checkpoint.
  void restore_range(Interval range);
  /// Returns the largest change, relative to the range of the data.
  double limit();
  /// Throws a SolveError if the state is not finite or, without the limiter, the density is not positive.
  void check_state(double time);

 private:
  void choose_scales(const Problem& problem, const TimeSettings& time);
  void check_bounds() const;
  void formulate();

  const SchemeSettings& scheme_;
  Discretization discretization_;
  ProblemData data_;
  State state_;
  DensityRange range_;
  std::optional<Limiter> limiter_;
  DensitySampler sampler_;
};

}  // namespace atwood
