#pragma once

#include <string>

#include "atwood/evolution/discrete_problem.h"

namespace atwood {
/// Sentences for the message of a failed run: what it saw of the flow, and the settings not yet in force that
/// act on that. Each starts with a space. Collective.
std::string flow_advice(const DiscreteProblem& flow, const Openings& openings);

/// The forms that are in force, for the log.
std::string describe_forms(const Model& model);
}  // namespace atwood
