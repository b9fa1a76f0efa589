#pragma once

#include <functional>

#include "atwood/simulation/simulation.h"

namespace atwood {

/// Where a program of your own may step in. By default they do nothing.
struct Hooks {
  /// Called when the parameters are read.
  std::function<void(Case&)> edit_case = [](Case&) {};
  /// Called before the run.
  std::function<void(Simulation&)> extend_simulation = [](Simulation&) {};
};

}  // namespace atwood
