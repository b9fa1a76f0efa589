#pragma once

#include "atwood/bounds/extremes.h"
#include "atwood/data/initial_state.h"

namespace atwood {

/// The range of a transported field's initial values, and of those that the boundaries have offered so far.
/// Without a source or a flux, advection and diffusion keep the exact field inside it. All calls are
/// collective.
class FieldRange {
 public:
  /// `index` is the field's place among the transported ones.
  FieldRange(const Space& space, TransportedField field, int index, const Start& start);

  /// Takes in the boundary data of a span of time.
  void widen(Interval times);
  void include_means(const Space& space, int index, const State& state);

  /// With the uniform value that it starts from, whatever the source.
  const TransportedField& field() const { return field_; }
  const Interval& interval() const { return interval_; }
  /// Whether the field is one constant, now and for ever.
  bool is_uniform() const;
  FieldMemory remember(const Space& space, int index, const State& state) const;

 private:
  void recall(const FieldMemory& memory, const Start& start);
  void search_cells(const Space& space, int index, const State& state);
  void search_boundaries(Interval times);
  void include(Interval values);

  const Communicator& communicator_;
  TransportedField field_;
  int samples_per_axis_;
  struct Side {
    Mesh::Cell cell;
    int index, boundary;
  };
  std::vector<Side> sides_;  ///< Those that give a value.
  bool depends_on_time_ = false;
  Interval interval_{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
};

}  // namespace atwood
