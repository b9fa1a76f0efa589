#pragma once

#include <string>

#include "atwood/time/flow.h"

namespace atwood {

/// Sentences for the message of a failed run: what it saw of the flow, and the settings not yet in force that
/// act on that. Each starts with a space. Collective.
std::string flow_advice(const Flow& flow);

}  // namespace atwood
