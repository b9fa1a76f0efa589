#pragma once

#include <string>
#include <vector>
#include "atwood/evolution/discrete_problem.h"

namespace atwood {

/// A sentence for each source or boundary flux that the mesh's quadrature gets wrong, as it does one that is
/// narrower than a cell. Each is examined at about the time at which it is strongest. Collective.
std::vector<std::string> find_missed_supplies(const DiscreteProblem& flow, const Interval& times);

}  // namespace atwood
