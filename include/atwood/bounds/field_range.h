#pragma once

#include "atwood/bounds/comparison.h"
#include "atwood/bounds/extremes.h"
#include "atwood/data/initial_state.h"
#include "atwood/model/problem.h"

namespace atwood {

/// The range of a transported field's initial values, and of those that the boundaries have offered so far.
/// Without a source or a flux, advection and diffusion keep the exact field inside it. With one, the field
/// has bounds that move. All calls are collective.
class FieldRange {
 public:
  /// `index` is the field's place among the transported ones.
  FieldRange(const Space& space, const Problem& problem, TransportedField field, int index,
             const Start& start);

  /// Takes in the boundary data of a span of time.
  void widen(Interval times);
  void include_means(const Space& space, int index, const State& state);
  /// What the comparison principle needs to know for the times of the last widen().
  Comparison::Field describe(const Space& space, int index, const State& state,
                             const ArgumentRanges& surroundings) const;
  /// After a step, at whose end the exact field is within `reach`. The bounds move outwards only as far as
  /// the state needs, since `reach` may be far too wide.
  void move_bounds(const Space& space, int index, const State& state, const Interval& reach);

  /// With the uniform value that it starts from, whatever the source.
  const TransportedField& field() const { return field_; }
  const Interval& interval() const { return interval_; }
  const Interval& bounds() const { return field_.is_open_ended() ? moving_bounds_ : interval_; }
  /// Whether the field is one constant, now and for ever.
  bool is_uniform() const;
  FieldMemory remember(const Space& space, int index, const State& state) const;

 private:
  void recall(const FieldMemory& memory, const Start& start);
  void search_cells(const Space& space, int index, const State& state);
  void search_boundaries(Interval times);
  void include(Interval values);
  Interval over_ranks(const Interval& values) const;
  /// Of the polynomials, with a share of that range to spare at each end.
  Interval sample(const Space& space, int index, const State& state, double margin) const;

  const Communicator& communicator_;
  TransportedField field_;
  int samples_per_axis_;
  struct Side {
    Mesh::Cell cell;
    int index, boundary;
  };
  std::vector<Side> sides_;  ///< Those that give a value.
  bool depends_on_time_ = false;
  bool admits_own_value_ = false;  ///< Whether fluid may enter with the uniform initial value.
  Interval interval_ = no_numbers;
  Interval offered_ = no_numbers;  ///< By the boundaries, at the times of the last search.
  Interval moving_bounds_ = no_numbers;
};

}  // namespace atwood
