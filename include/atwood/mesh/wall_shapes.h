#pragma once

#include <vector>

#include "atwood/mesh/mesh.h"

namespace atwood {

struct WallShape {
  bool is_curved = false;
  /// Whether straight faces meet at so many slight angles that they seem to stand for a curve.
  bool is_polygon = false;
};

/// For each boundary that is asked for. Collective.
std::vector<WallShape> wall_shapes(const Mesh& mesh, const std::vector<bool>& is_wanted);

}  // namespace atwood
