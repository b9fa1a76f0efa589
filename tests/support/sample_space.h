#pragma once

#include <random>

#include "atwood/input/parameters.h"
#include "atwood/mesh/mesh_settings.h"
#include "atwood/space/space.h"

namespace atwood {
using Overrides = std::vector<std::string>;

inline Overrides operator+(Overrides first, const Overrides& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

inline const std::vector<Shape> all_shapes{{2, false}, {2, true}, {3, false}, {3, true}};

/// The box [0, 1]^d in a few cells that grow along x, with a density that varies.
inline Overrides graded_box(Shape shape) {
  return {"dimension=" + std::to_string(shape.dimension),
          shape.is_simplex ? "mesh/cells=simplex" : "mesh/cells=hypercube",
          shape.dimension == 2 ? "mesh/subdivisions=5" : "mesh/subdivisions=2",
          shape.dimension == 2 ? "mesh/stretching=x + x^2; y" : "mesh/stretching=x + x^2; y; z",
          "initial conditions/density=2 + sin(3 * x + y - z)"};
}

struct SampleMesh {
  SampleMesh(const Overrides& overrides, int degree)
      : parameters(Parameters::from_text(
            "", overrides + Overrides{"discretization/degree=" + std::to_string(degree)})),
        mesh(make_grid(MeshSettings(parameters.root()), Communicator()), Communicator(), {degree}) {}

  Parameters parameters;
  Mesh mesh;
};

/// Lanes beyond the last cell repeat it.
template <typename Function>
void fill_lanes(Simd& entry, const Batch& batch, const Function& value) {
  for (int lane = 0; lane < lanes; ++lane)
    entry[lane] = lane < batch.n_cells ? value() : static_cast<double>(entry[lane - 1]);
}

/// Random cell velocities; nothing else changes.
inline void stir(const Space& space, unsigned seed, State& state) {
  std::mt19937 generator(seed);
  for (const Batch& batch : space.batches())
    for (int i = 0; i < space.layout().cell_velocity.size; ++i)
      fill_lanes(state.cells(batch.index())[i], batch,
                 [&] { return std::uniform_real_distribution(-1., 1.)(generator); });
}
}  // namespace atwood
