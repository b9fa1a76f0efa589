#pragma once

#include <optional>

#include "atwood/form/weak_form.h"

namespace atwood {

/// For how long a change of the velocity acts on the density of each cell in a stage: the step, or less if
/// the fluid is replaced sooner. Nothing if the buoyancy that comes of it is weak beside the inertia.
///
/// The split iteration diverges in a step longer than the buoyancy period, unless the flow's Jacobian
/// foresees that response.
std::optional<Simd> buoyancy_time(const Layout& layout, const Model& model, const LocalState& local,
                                  double rate_shift);

}  // namespace atwood
