#pragma once

#include "atwood/model/flow_memory.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"
#include "atwood/space/space.h"
#include "atwood/time/settings.h"

namespace atwood {
/// A law's arguments well inside the domain, with the solution at the low (0) or the high (1) end of its
/// range.
class TypicalArguments {
 public:
  /// Collective.
  TypicalArguments(const Space& space, const Ranges& ranges, double speed, int end);
  TypicalArguments(const TypicalArguments&) = delete;
  TypicalArguments& operator=(const TypicalArguments&) = delete;

  /// Valid for as long as this object.
  const Expression::Arguments& get() const { return arguments_; }

 private:
  std::vector<double> scalars_;
  Expression::Arguments arguments_;
};

/// The remembered ones, or else those of the state and the data at the start. `so_far` has all else.
/// Collective.
FlowScales choose_scales(const Space& space, const Model& so_far, const Problem& problem,
                         const std::vector<TransportedField>& fields, const TimeSettings& time,
                         const State& state, const FlowMemory& memory);
}  // namespace atwood
