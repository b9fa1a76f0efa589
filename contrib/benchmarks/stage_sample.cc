#include "stage_sample.h"

#include "atwood/base/format.h"

namespace atwood {
namespace {

std::string sample_text(Shape shape, int degree, int n, double viscosity) {
  const bool is_3d = shape.dimension == 3;
  return concatenate(
      "set dimension = ", shape.dimension, "\nsubsection mesh\nset subdivisions = ", n,
      "\nset cells = ", shape.is_simplex ? "simplex" : "hypercube",
      "\nend\nsubsection discretization\nset degree = ", degree,
      "\nend\nsubsection fluid\nset viscosity = ", viscosity, "\nset gravity = 0, -1", is_3d ? ", 0" : "",
      "\nend\nsubsection initial conditions\nset density = 2 + tanh(10 * y - 5 + cos(pi * x) * cos(pi * z))",
      "\nset velocity = sin(pi * x) * cos(pi * y) * cos(pi * z); -cos(pi * x) * sin(pi * y) * cos(pi * z)",
      is_3d ? "; 0" : "",
      "\nend\nsubsection boundary conditions\nsubsection default\nset type = symmetry\nend\nend\n");
}

}  // namespace

StageSample::StageSample(Shape shape, int degree, int n, double viscosity,
                         const std::vector<std::string>& overrides)
    : description(Parameters::from_text(sample_text(shape, degree, n, viscosity), overrides)),
      mesh(make_grid(description.mesh, Communicator()), Communicator()),
      problem(make_problem(description.problem, mesh.boundary_names(), mesh.boundary_numbers())),
      flow(mesh, problem, description.scheme, description.time) {}

const char* name_of(Shape shape) {
  if (shape.dimension == 2)
    return shape.is_simplex ? "triangles" : "quadrilaterals";
  return shape.is_simplex ? "tetrahedra" : "hexahedra";
}

}  // namespace atwood
