#pragma once

#include "atwood/time/scheme_settings.h"
#include "atwood/transport/field_range.h"

namespace atwood {

/// The ranges of all transported fields, and what follows from them for the Formulation. All calls are
/// collective.
class FieldRanges {
 public:
  /// Gives the state its density, if an equation of state has it.
  FieldRanges(Discretization& discretization, const Problem& problem, const SchemeSettings& scheme,
              InitialState& initial);

  const FieldRange& operator[](int field) const { return ranges_[field]; }
  std::vector<TransportedField> fields() const;
  /// The user's where they are given, or else the range of the data. Infinite for a field that may leave
  /// that.
  Interval bounds(int field) const;

  /// Takes in the boundary data of a span of time.
  void take_in_inflow(Interval times);
  /// Takes in the cells' means of the fields that may leave the range of their data.
  void take_in(const State& state);
  void save(std::map<std::string, double>& numbers) const;

 private:
  void check_bounds() const;
  /// The extremes of the equation of state within the scalars' bounds.
  Interval derived_bounds() const;
  void formulate();

  Discretization& discretization_;
  const Problem& problem_;
  const SchemeSettings& scheme_;
  std::vector<FieldRange> ranges_;
};

}  // namespace atwood
