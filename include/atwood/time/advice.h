#pragma once

#include <string>

#include "atwood/time/flow.h"
#include "atwood/time/stage_solver.h"

namespace atwood {

// Sentences for the message of a failed run: what it saw, and the settings not yet in force that act on that.
// Each starts with a space.

/// On the last solve that has failed.
std::string solver_advice(const StageSolver& solver);

/// On the flow as it stands. Collective.
std::string flow_advice(const Flow& flow);

}  // namespace atwood
