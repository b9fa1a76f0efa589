#pragma once

#include "atwood/simulation/hooks.h"

namespace atwood {

/// All of `atwood`: starts MPI, obeys the command line, reports an error once, and returns the exit status.
int run_program(int argc, char** argv, const Hooks& hooks = {});

}  // namespace atwood
