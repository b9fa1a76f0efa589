#pragma once

#include <optional>
#include <variant>

namespace atwood {
struct Progress {
  int step = 0;
  double time = 0;  ///< Pseudo-time, on the way to a steady state.
  double time_step = 0;
  int rejected_steps = 0;
};

/// See StepControl.
struct StepControlMemory {
  double wanted = 0, largest = 0, ceiling = 0, error_constant = 0;
  std::optional<double> ceiling_growth = {};
};

struct TransientMemory {
  StepControlMemory control;
  bool was_projected = false;
  std::optional<int> last_forced_step = {};
  /// Of the equations that the rate fits. None if it is stale.
  std::optional<double> fingerprint = {};
};

struct SteadyMemory {
  double step = 0;
};

/// What an integrator remembers over a resume or a change of mesh, beside the state and its rate.
struct StepperMemory {
  Progress progress;
  std::variant<TransientMemory, SteadyMemory> of_scheme;
};
}  // namespace atwood
