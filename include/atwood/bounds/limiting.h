#pragma once

#include <optional>

#include "atwood/bounds/field_ranges.h"
#include "atwood/bounds/limiter.h"
#include "atwood/bounds/repairs.h"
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

  /// Those of the last apply(), for each field. They are the limiter's, and empty for a field that is not
  /// solved for.
  const std::vector<Repairs>& repairs() const { return repairs_; }

  /// The second part alone, for a state that has been limited before.
  void show(double time, const State& state);

  /// For the state of the last call.
  const State& shown(const State& state) const { return shown_ ? *shown_ : state; }

  /// If a field diffuses, that state as it was before apply(): the faces still fit it.
  const State& unlimited(const State& state) const { return unlimited_ ? *unlimited_ : state; }

 private:
  bool has_bounds(int field) const;
  double range_of(int field) const;
  /// Whether the polynomials of a field must be within its bounds, and not only the cells' means.
  bool needs_bounded_polynomials(int field) const;
  std::vector<Simd> means_of(const State& state, int field) const;
  /// `before` are the means of each field, which `after` has limited.
  void note_repairs(const std::vector<std::vector<Simd>>& before, const State& after);
  /// Returns what apply() does.
  double limit(State& state);
  bool is_near_floor(const State& state);

  const Space& space_;
  const Model& model_;
  const Problem& problem_;
  const FieldRanges& ranges_;
  EquationOfState& equation_of_state_;
  FieldSampler sampler_;
  std::optional<Limiter> limiter_;  ///< None if there is nothing to limit.
  std::optional<State> shown_, unlimited_;
  std::vector<Repairs> repairs_;
};
}  // namespace atwood
