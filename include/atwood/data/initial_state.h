#pragma once

#include <functional>

#include "atwood/model/flow_memory.h"
#include "atwood/model/problem.h"
#include "atwood/space/space.h"

namespace atwood {

/// What the equations on a mesh start from.
struct Start {
  State state;
  FlowMemory memory = {};
  /// The time at which a run goes on, from a checkpoint or on a new mesh. None for a run that begins.
  std::optional<double> resumed_time = {};
};

/// Replaces the projected initial conditions, in part or whole: from a checkpoint, say. Collective.
using StartSource = std::function<void(const Space&, Start&)>;

/// The L2 projections of the initial fields, cell by cell, with the faces as by average_traces.
/// The velocity is not yet continuous across faces, and an equation of state is not yet applied.
/// Collective; refuses a density that is not positive.
State project_initial_conditions(const Space& space, const Problem& problem);

}  // namespace atwood
