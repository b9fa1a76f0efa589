#pragma once

#include <array>
#include <vector>

#include "atwood/output/snapshot.h"

namespace atwood {

/// This rank's part of the flow as patches of positive orientation. A patch is a hypercube with a lattice of
/// points, the first axis running fastest, or a small simplex with its vertices.
struct Drawing {
  struct Vertex {
    std::array<float, 3> position, velocity, vorticity;
    float density, pressure;
  };

  Shape shape;
  int n_intervals;  ///< Of a patch, along each axis.
  int vertices_per_patch;
  std::vector<Vertex> vertices;
};

/// On the lattice where the limiter bounds the density. Collective.
Drawing draw(const Snapshot& snapshot);

}  // namespace atwood
