#pragma once

#include "atwood/simulation/case.h"
#include "atwood/time/flow.h"

namespace atwood {

/// A layered fluid, stirred at speeds up to one, in the unit box with n cells along each axis.
struct StageSample {
  StageSample(Shape shape, int degree, int n, double viscosity,
              const std::vector<std::string>& overrides = {});

  Case description;
  Mesh mesh;
  Problem problem;
  Flow flow;
};

const char* name_of(Shape shape);

}  // namespace atwood
