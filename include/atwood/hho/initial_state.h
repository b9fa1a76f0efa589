#pragma once

#include <functional>
#include <map>

#include "atwood/hho/discretization.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// What a run on a mesh starts from.
struct InitialState {
  State state;
  /// For a transported field that no longer is its expression's projection, "lowest <name>" and
  /// "highest <name>". For a resumed run, all that it has saved.
  std::map<std::string, double> numbers = {};
  /// Whether the initial conditions still count for those fields' ranges.
  bool keeps_expressions = true;
  bool is_resumed = false;
};

/// Replaces the projected initial conditions, in part or whole: from a checkpoint, say. Collective.
using StateSource = std::function<void(const Discretization&, InitialState&)>;

/// Gives each face the mean of its cells' traces, and no pressure. Collective.
void average_traces(const Discretization& discretization, State& state);

/// The same for the velocity alone; all else stays.
void average_velocity_traces(const Discretization& discretization, State& state);

/// Where only one rank knows the values of a shared face, gives them to the other. `is_known` has one or zero
/// for each face, and ends up positive where either rank knows it. Collective.
void share_known_faces(const Discretization& discretization, std::vector<double>& is_known, State& state);

/// Gives each shared face its owner's values. The equations correct only what both copies have in common, so
/// extrapolation in time would blow up the round-off between them. Collective.
void copy_faces_from_owners(const Discretization& discretization, State& state);

/// From modes in physical space to the unknowns of the nearest divergence-free field.
void fit_velocity(const Discretization& discretization, const CellBatch& batch, std::vector<Vector3> modes,
                  Simd* unknowns);

/// The L2 projections of the initial fields, cell by cell, with the faces as by average_traces.
/// The velocity is not yet continuous across faces, and an equation of state is not yet applied.
/// Collective; refuses a density that is not positive.
State project_initial_conditions(const Discretization& discretization, const Problem& problem);

}  // namespace atwood
