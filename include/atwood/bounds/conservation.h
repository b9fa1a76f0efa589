#pragma once

#include "atwood/data/linearization.h"
#include "atwood/model/model.h"
#include "atwood/space/space.h"

namespace atwood {
/// Makes the integral of each transported field change by just what its source and its boundaries give,
/// however roughly its equation was solved. The defect goes where the field has changed.
///
/// A flux or a source that answers the field faster than the step would turn a small error into a large
/// defect. Such a field is left as it is: one that diffuses towards a given value, say. All calls are
/// collective.
struct Conservation {
  /// For a state that an implicit step has led to from `base`. Returns by how much it has changed each
  /// field's mean.
  std::vector<double> restore_integrals(const State& base, double step, State& state) const;

  /// For the rate of a state, which is to serve in steps of this size.
  void restore_integral_rates(const State& state, double step, State& rate) const;

  const Space& space;
  const Model& model;
  const Data& data;  ///< At the time of the state.
  const Linearization& linearization;
};
}  // namespace atwood
