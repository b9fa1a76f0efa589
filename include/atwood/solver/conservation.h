#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/solver/stage.h"

namespace atwood {

/// Makes the integral of each transported field change in a stage by just what its source and its boundaries
/// give, however roughly the stage was solved. The defect goes where the field has changed.
///
/// A flux or a source that answers the field faster than the step would turn a small error into a large
/// defect. Such a field is left as it is: one that diffuses towards a given value, say. Collective.
void restore_integrals(const Discretization& discretization, const Stage& stage, State& state);

/// The same for the rate of a state, which is to serve in steps of this size.
void restore_integral_rates(const Discretization& discretization, const State& state, double step,
                            State& rate);

}  // namespace atwood
