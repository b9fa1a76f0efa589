// A fluid at rest is kept exactly so, since buoyancy would amplify the round-off of its velocity.

#pragma once

#include "atwood/implicit/implicit_flow.h"

namespace atwood {
inline bool changes_at_rest(const FieldTraits& field) {
  return field.is_solved_for() && (field.diffuses || field.has_source);
}

/// Whether such a field acts on the flow, or the density changes by itself.
bool forces_change_at_rest(const Model& model, const Problem& problem);

/// If the stage's base is at rest, and only round-off would move it, makes `state` the solution for the
/// base's transported fields and returns that round-off. Otherwise it may improve the guess's pressure.
/// Collective.
std::optional<RoundOff> try_rest(ImplicitFlow& flow, EvaluatedStage& stage, bool jacobians_are_due,
                                 State& state);

/// Takes the base's velocity, and its fields that only a velocity could change. Collective.
void undo_motion(const Space& space, const Model& model, const State& base, State& state);
}  // namespace atwood
