// How large the flow's errors and changes may be. All calls are collective; Evolution says what they are for.

#pragma once

#include "atwood/form/equations.h"
#include "atwood/time/evolution.h"
#include "atwood/time/settings.h"

namespace atwood {
PerField flow_error_norms(const Space& space, const Model& model, const State& error, const State& solution);

/// `least_supplies` are a DataScan's.
PerField flow_allowed_errors(const Equations& equations, const Linearization& linearization,
                             const TimeSettings& time, const std::vector<double>& least_supplies,
                             const State& solution, const Evolution::Motion& motion);

Evolution::TimeScales flow_time_scales(const Space& space, const Model& model, const Data& data,
                                       const State& state);

Evolution::Steadiness flow_steadiness(const Equations& equations, const Data& data,
                                      const Evolution::SteadyStep& step);

/// The side of a cube, if all cells were equal ones.
double typical_cell_size(const Space& space, const FlowScales& scales);
}  // namespace atwood
