#pragma once

#include <vector>

#include "atwood/measure/segment.h"
#include "atwood/mesh/mesh.h"

namespace atwood {

// The boundary counts as inside. What lies on a face belongs to the cell with the lowest global index, so
// that the number of ranks does not matter. Both functions are collective.

/// A point, and where the mesh has it.
struct Location {
  static constexpr int on_another_rank = -1, outside = -2;

  Point position;
  int cell;  ///< Among this rank's, or else one of the above.
};

std::vector<Location> locate(const std::vector<Point>& points, const Mesh& mesh);

/// A part of a segment that lies in one cell.
struct Stretch {
  double begin, end;  ///< As fractions of the segment.
  int cell;           ///< As in a Location.
  bool follows_gap;   ///< It is the first, or the segment has left the mesh before it.
};

/// All ranks' stretches, in order. Refuses a segment that is incomplete or misses the mesh.
std::vector<Stretch> locate(const Segment& segment, const Mesh& mesh);

}  // namespace atwood
