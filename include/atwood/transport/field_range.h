#pragma once

#include "atwood/hho/initial_state.h"
#include "atwood/transport/extremes.h"

namespace atwood {

/// The range of a transported field's initial values, and of those that the boundaries have offered so far.
/// Without a source or a flux, advection and diffusion keep the exact field inside it. All calls are
/// collective.
class FieldRange {
 public:
  /// `index` is the field's place among the transported ones.
  FieldRange(const Discretization& discretization, TransportedField field, int index,
             const InitialState& initial);

  /// Takes in the boundary data of a span of time.
  void widen(Interval times);
  void include_means(const Discretization& discretization, int index, const State& state);

  /// With the uniform value that it starts from, whatever the source.
  const TransportedField& field() const { return field_; }
  const Interval& interval() const { return interval_; }
  /// Whether the field is one constant, now and for ever.
  bool is_uniform() const;
  /// Adds what the constructor reads for a resumed run.
  void save(std::map<std::string, double>& numbers) const;

 private:
  void search_cells(const Discretization& discretization, int index, const State& state);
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
