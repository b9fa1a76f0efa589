#pragma once

#include <vector>

#include "atwood/mesh/mesh.h"

namespace atwood {

struct WallShape {
  bool is_curved = false;
  /// Whether it turns mostly where its faces meet, at so many slight angles that it seems to stand for a
  /// curve.
  bool is_polygon = false;
  /// By how much the normals of its curved faces may miss those of the smooth wall that they stand for.
  double normal_error = 0;
};

/// For each boundary. Collective.
std::vector<WallShape> wall_shapes(const Mesh& mesh);

}  // namespace atwood
