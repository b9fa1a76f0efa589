#pragma once

#include <optional>

#include "atwood/bounds/field_ranges.h"
#include "atwood/bounds/limiter.h"
#include "atwood/data/equation_of_state.h"

namespace atwood {
/// Decides how far each field is limited after a step, and keeps the state that the user sees.
///
/// Limiting mixes, so the state itself is limited only as far as the equations need. What is shown has all
/// its cells' means within bounds. All calls are collective.
class Limiting {
 public:
  /// Keeps references to its arguments.
  Limiting(const Space& space, const Model& model, const Problem& problem, const FieldRanges& ranges,
           EquationOfState& equation_of_state);

  /// Keeps the state near its bounds, and renews the shown one. Returns the largest change of the former,
  /// relative to the range of the data.
  double apply(double time, State& state);

  /// The second part alone, for a state that has been limited before.
  void show(double time, const State& state);

  /// For the state of the last call.
  const State& shown(const State& state) const { return shown_ ? *shown_ : state; }

  /// If a field diffuses, that state as it was before apply(): the faces still fit it.
  const State& unlimited(const State& state) const { return unlimited_ ? *unlimited_ : state; }

 private:
  bool has_bounds(int field) const;
  /// Whether the polynomials of a field must be within its bounds, and not only the cells' means.
  bool needs_bounded_polynomials(int field) const;
  bool is_near_floor(const State& state);

  const Space& space_;
  const Model& model_;
  const Problem& problem_;
  const FieldRanges& ranges_;
  EquationOfState& equation_of_state_;
  FieldSampler sampler_;
  std::optional<Limiter> limiter_;  ///< None if there is nothing to limit.
  std::optional<State> shown_, unlimited_;
};
}  // namespace atwood
