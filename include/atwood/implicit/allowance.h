#pragma once

#include "atwood/implicit/cell_measures.h"
#include "atwood/solver/implicit_system.h"

namespace atwood {
/// The speed of a state with these norms, or of its boundaries.
double speed_of(const CellMeasures& flow, const PerField& size);

/// For a stage with this step, and a state with these norms. Collective.
RoundOff estimate_round_off(const CellMeasures& flow, double step, const PerField& size);

/// For a state with the norms `size`, which differs from the stage's base by the norms `change`. Collective.
Allowance measure_allowance(const CellMeasures& flow, double step, const Accuracy& accuracy,
                            const PerField& size, const PerField& change);
}  // namespace atwood
