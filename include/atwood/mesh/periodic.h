#pragma once

#include <string>

#include "atwood/mesh/grid.h"

namespace atwood {

/// Pairs the faces of two boundaries, given by name or by number, and removes both from the grid's list.
/// Throws an InputError unless one is a translated copy of the other, face by face.
void join_periodic(Grid& grid, const std::string& first, const std::string& second);

}  // namespace atwood
