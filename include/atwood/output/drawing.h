#pragma once

#include <array>
#include <functional>
#include <vector>

#include "atwood/measure/snapshot.h"

namespace atwood {

/// Part of the flow as patches of positive orientation. A patch is a hypercube with a lattice of
/// points, the first axis running fastest, or a small simplex with its vertices.
struct Drawing {
  struct Vertex {
    Point position;  ///< Single precision would not resolve a cell at map coordinates.
    std::array<float, 3> velocity, vorticity;
  };

  Shape shape;
  int n_intervals;  ///< Of a patch, along each axis.
  int vertices_per_patch;
  std::vector<Vertex> vertices;
  /// For each of scalar_names(), its values at the vertices.
  std::vector<std::vector<float>> scalars = {};
  /// For each patch, if the mesh adapts.
  std::vector<std::uint8_t> levels = {};
};

/// Draws each cell on a lattice, and hands over the patches a few megabytes at a
/// time, never none. Call snapshot.pressure() before; then it does not communicate.
void draw(const Snapshot& snapshot, const std::function<void(const Drawing&)>& use);

}  // namespace atwood
