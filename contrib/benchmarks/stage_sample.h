#pragma once

#include "atwood/evolution/discrete_problem.h"
#include "atwood/simulation/case.h"

namespace atwood {

/// A layered fluid, stirred at speeds up to one, in the unit box with n cells along each axis.
struct StageSample {
  StageSample(Shape shape, int degree, int n, double viscosity,
              const std::vector<std::string>& overrides = {});

  Case description;
  Mesh mesh;
  Problem problem;
  DiscreteProblem flow;
};

const char* name_of(Shape shape);

}  // namespace atwood
