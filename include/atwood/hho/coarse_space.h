#pragma once

#include "atwood/hho/layout.h"
#include "atwood/linear/face_solver.h"

namespace atwood {

/// p-multigrid over continuous linear fields: the pressure and, if asked for, the velocity.
FaceSolver::Method vertex_multigrid(const Element& element, FaceSolver::Method::Kind kind,
                                    bool with_velocity);

}  // namespace atwood
