#pragma once

#include "atwood/linear/face_solver.h"
#include "atwood/space/layout.h"

namespace atwood {

/// p-multigrid over continuous linear fields: the pressure and, if asked for, the velocity.
FaceSolver::Method vertex_multigrid(const Element& element, FaceSolver::Method::Kind kind,
                                    bool with_velocity);

/// Adds a transported field, whose modes start at `first_mode` in the system's blocks, to such a method.
void add_vertex_field(const Element& element, int first_mode, FaceSolver::Method& method);

}  // namespace atwood
