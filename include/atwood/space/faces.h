// The face unknowns of a state, apart from their equations. All calls are collective.

#pragma once

#include <vector>

#include "atwood/space/space.h"

namespace atwood {

/// Gives each face the mean of its cells' traces, and no pressure.
void average_traces(const Space& space, State& state);
/// The same for the velocity alone; all else stays.
void average_velocity_traces(const Space& space, State& state);

/// Where only one rank knows the values of a shared face, gives them to the other. `is_known` has one or zero
/// for each face, and ends up positive where either rank knows it.
void share_known_faces(const Space& space, std::vector<double>& is_known, State& state);

/// Gives each shared face its owner's values. The equations correct only what both copies have in common, so
/// extrapolation in time would blow up the round-off between them.
void copy_faces_from_owners(const Space& space, State& state);

/// If the pressure has a free constant, gives the faces' pressures a mean of zero.
void center_pressure(const Space& space, State& state);

}  // namespace atwood
