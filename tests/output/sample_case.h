#pragma once

#include "atwood/output/output.h"

#include "../input/refusal.h"
#include "../support/sample_equations.h"
#include "../support/shared_folder.h"

namespace atwood {
/// With the settings of its output.
struct SampleCase : SampleEquations {
  SampleCase(const SharedFolder& folder, const Overrides& overrides, int degree = 2)
      : SampleEquations(
            Overrides{"output/directory=" + folder.path().string(), "mesh/subdivisions=2"} + overrides,
            degree),
        settings(parameters.root()) {
    parameters.refuse_unknown();
  }

  /// Starts the output afresh and records the state.
  Row record() const;

  OutputSettings settings;
};
}  // namespace atwood
