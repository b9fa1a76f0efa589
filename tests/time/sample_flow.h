#pragma once

#include <random>

#include "atwood/input/parameters.h"
#include "atwood/mesh/mesh_settings.h"
#include "atwood/time/flow.h"

namespace atwood {

/// A Flow in a graded unit box with no-slip walls, changed by overrides of the parameters.
struct SampleFlow {
  SampleFlow(Shape shape, int degree, std::vector<std::string> overrides)
      : parameters(read(shape, degree, std::move(overrides))),
        mesh(make_grid(MeshSettings(parameters.root()), Communicator()), Communicator(), {degree}) {}

  /// Random cell velocities; nothing else changes.
  void stir(unsigned seed) {
    std::mt19937 generator(seed);
    for (int b = 0; b < discretization.n_batches(); ++b)
      for (int i = 0; i < discretization.layout().cell_velocity.size; ++i)
        fill(flow.state().cells(b)[i], b, [&] { return std::uniform_real_distribution(-1., 1.)(generator); });
  }

  /// Lanes beyond the last cell repeat it.
  template <typename Function>
  void fill(Simd& entry, int batch, const Function& value) const {
    for (int lane = 0; lane < lanes; ++lane)
      entry[lane] =
          lane < discretization.batch(batch).n_cells ? value() : static_cast<double>(entry[lane - 1]);
  }

  static Parameters read(Shape shape, int degree, std::vector<std::string> overrides) {
    overrides.insert(
        overrides.begin(),
        {"dimension=" + std::to_string(shape.dimension), "discretization/degree=" + std::to_string(degree),
         shape.is_simplex ? "mesh/cells=simplex" : "mesh/cells=hypercube",
         shape.dimension == 2 ? "mesh/subdivisions=5" : "mesh/subdivisions=2",
         shape.dimension == 2 ? "mesh/stretching=x + x^2; y" : "mesh/stretching=x + x^2; y; z",
         "boundary conditions/default/type=no slip", "initial conditions/density=2 + sin(3 * x + y - z)"});
    return Parameters::from_text("", overrides);
  }

  Parameters parameters;
  Mesh mesh;
  Problem problem =
      make_problem(ProblemSettings(parameters.root()), mesh.boundary_names(), mesh.boundary_numbers());
  SchemeSettings scheme{parameters.root()};
  TimeSettings time{parameters.root()};
  SolverSettings solver{parameters.root()};
  Flow flow{mesh, problem, scheme, time};
  Discretization& discretization = flow.discretization();
};

inline const std::vector<Shape> all_shapes{{2, false}, {2, true}, {3, false}, {3, true}};

}  // namespace atwood
