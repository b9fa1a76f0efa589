#pragma once

#include <map>

#include "atwood/api/discretization.h"
#include "atwood/data/initial_state.h"
#include "atwood/space/faces.h"

namespace atwood {
/// What a program gives a run to start from.
struct InitialState {
  State state;
  /// For a transported field that no longer is its expression's projection, "lowest <name>" and "highest
  /// <name>".
  std::map<std::string, double> numbers = {};
  /// Whether the initial conditions still count for those fields' ranges.
  bool keeps_expressions = true;
  bool is_resumed = false;
};

/// Replaces the projected initial conditions, in part or whole. Collective.
using StateSource = std::function<void(const Discretization&, InitialState&)>;

/// The source sees these options in its Discretization.
StartSource to_start_source(StateSource source, const Options& options);

/// From modes in physical space to the unknowns of the nearest divergence-free field.
inline void fit_velocity(const Space& space, const Batch& batch, std::vector<Vector3> modes, Simd* unknowns) {
  VelocityExpansion(space.element()).fit(batch, std::move(modes), unknowns);
}
}  // namespace atwood
