#pragma once

#include "atwood/bounds/field_range.h"
#include "atwood/model/scheme_settings.h"

namespace atwood {
/// The ranges of all transported fields: the one writer of a Model's Ranges. All calls are collective.
class FieldRanges {
 public:
  /// The range of a field that may leave that of its data is not whole before take_in().
  FieldRanges(const Space& space, const Problem& problem, const SchemeSettings& scheme, const Start& start);
  FieldRanges(const FieldRanges&) = delete;
  FieldRanges& operator=(const FieldRanges&) = delete;

  const Ranges& values() const { return values_; }

  const FieldRange& operator[](int field) const { return ranges_[field]; }
  std::vector<TransportedField> fields() const;
  std::vector<FieldTraits> traits() const;

  /// The user's where they are given, or else the field's own. Infinite for a density from an equation of
  /// state.
  Interval bounds(int field) const;

  /// Refuses bounds of the user's that have no effect, or that cut into the data.
  void check_bounds() const;

  /// Takes in the boundary data of a step from this state, and finds what the sources and fluxes can do in
  /// it, at velocities up to `speed`.
  void begin_step(const State& state, Interval times, double duration, double speed);
  /// Moves the bounds on to the end of that step, if one has begun.
  void end_step(const State& state);

  /// Takes in the cells' means of the fields that may leave the range of their data.
  void take_in(const State& state);

  std::map<std::string, FieldMemory> remember(const State& state) const;

 private:
  /// The extremes of the equation of state within the scalars' bounds.
  Interval derived_bounds() const;
  void publish();

  const Space& space_;
  const Problem& problem_;
  const SchemeSettings& scheme_;
  std::vector<FieldRange> ranges_;
  std::optional<Comparison::Reach> reach_;  ///< Of the present step.
  Ranges values_;
};
}  // namespace atwood
