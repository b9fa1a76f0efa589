#pragma once

#include "atwood/hho/discretization.h"

namespace atwood {

/// A number that changes with the data that the batches hold, and with what an equation of state makes of
/// `state`, but not with the number of ranks. Collective.
double data_fingerprint(const Discretization& discretization, const State& state);

}  // namespace atwood
