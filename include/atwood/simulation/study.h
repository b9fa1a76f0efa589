#pragma once

#include <ostream>

#include "atwood/input/command_line.h"
#include "atwood/simulation/hooks.h"

namespace atwood {

/// A convergence study: runs the case for every combination of the values of `command.variations`, each in a
/// folder of its own below the output directory. Prints the errors with their rates along the last variation,
/// and saves them in convergence.csv. Collective.
void run_study(const CommandLine& command, const Hooks& hooks, const Communicator& communicator,
               std::ostream& log);

}  // namespace atwood
