// Both are collective.

#pragma once

#include <optional>
#include <string>

#include "atwood/evolution/discrete_problem.h"

namespace atwood {
/// If the state is not finite, a sentence that says where.
std::optional<std::string> find_overflow(const DiscreteProblem& flow, double time);

/// If the density is not positive, the start of a sentence that says where.
std::optional<std::string> find_vacuum(const DiscreteProblem& flow, double time);
}  // namespace atwood
