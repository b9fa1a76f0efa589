#pragma once

#include "atwood/implicit/consistent_start.h"
#include "atwood/implicit/split_corrector.h"

#include "../support/sample_equations.h"

namespace atwood {
/// With the means to solve its stages.
struct SampleSystem : SampleEquations {
  using SampleEquations::SampleEquations;

  State make_consistent() {
    return atwood::make_consistent(system, solver, 0, 1e-2, settings.tolerance, state);
  }

  SolverSettings settings{parameters.root()};
  Notices notices;
  ImplicitFlow system{SplitCorrector::make(equations, settings), settings, notices};
  StageSolver solver{system, settings};
};
}  // namespace atwood
