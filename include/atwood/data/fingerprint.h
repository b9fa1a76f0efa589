#pragma once

#include <vector>

#include "atwood/data/data.h"
#include "atwood/model/model.h"
#include "atwood/space/space.h"

namespace atwood {

/// A number that changes with the equations, with their data at some times, and with what an equation of
/// state makes of `state`, but not with the number of ranks. Checkpoints hold it. Collective.
double fingerprint(const Space& space, const Model& model, bool holds_mean_velocity,
                   const std::vector<Data>& data, const State& state);

}  // namespace atwood
