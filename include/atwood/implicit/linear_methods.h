#pragma once

#include "atwood/implicit/cell_measures.h"
#include "atwood/linear/face_solver.h"
#include "atwood/solver/settings.h"

namespace atwood {

/// Whether the methods chosen below can do with a lean matrix. In 2D memory is no limit, and they cannot.
bool allows_lean_matrix(const SolverSettings& settings, int dimension, double aspect_ratio);
bool allows_lean_matrix(const SolverSettings& settings, const Mesh& mesh);

/// How to solve the condensed system for these unknowns, in a stage of this step. `has_struggled` says that
/// the usual choice has been slow. Collective.
FaceSolver::Method linear_method(const CellMeasures& flow, const SolverSettings& settings,
                                 const Selection& unknowns, double step, bool has_struggled);

}  // namespace atwood
