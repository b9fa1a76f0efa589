// How large the flow's errors and changes may be. All calls are collective; Evolution says what they are for.

#pragma once

#include "atwood/form/equations.h"
#include "atwood/time/evolution.h"

namespace atwood {
PerField flow_error_norms(const Space& space, const Model& model, const State& error, const State& solution);

/// `least_supplies` are a DataScan's.
Evolution::ErrorScales flow_error_scales(const Space& space, const Model& model, const State& solution,
                                         const PerField& change, double end_time,
                                         const std::vector<double>& least_supplies);

Evolution::TimeScales flow_time_scales(const Space& space, const Model& model, const Data& data,
                                       const State& state);

Evolution::Steadiness flow_steadiness(const Equations& equations, const Data& data,
                                      const Evolution::SteadyStep& step);

/// The side of a cube, if all cells were equal ones.
double typical_cell_size(const Space& space, const FlowScales& scales);
}  // namespace atwood
