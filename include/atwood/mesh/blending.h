#pragma once

#include <vector>

#include "atwood/base/curved_map.h"

namespace atwood {

/// Places the nodes of a curved simplex that are on no edge anew, so that the map's derivatives of each order
/// are as small as its edges allow. With Gmsh's own places the velocity loses an order along a wall. Nodes on
/// the `outer_faces`, a bit for each, stay on their surface.
void blend_from_edges(Shape shape, int degree, int outer_faces, std::vector<Point>& positions);

}  // namespace atwood
