#pragma once

#include <map>
#include <string>

#include "atwood/model/flow_memory.h"
#include "atwood/time/stepper_memory.h"

namespace atwood {
/// All that a run needs to go on, beside its state and the rate.
struct RunMemory {
  FlowMemory flow;
  StepperMemory stepper;
  double wall_seconds = 0;
};

/// A checkpoint holds it as numbers with names. No other file knows those names.
using NamedNumbers = std::map<std::string, double>;

NamedNumbers to_numbers(const RunMemory& memory);

/// From a checkpoint of any version, for the transported fields of these names.
RunMemory read_run_memory(const NamedNumbers& numbers, const std::vector<std::string>& fields);

/// The first part alone. Any of its numbers may be missing.
FlowMemory read_flow_memory(const NamedNumbers& numbers, const std::vector<std::string>& fields);
}  // namespace atwood
