#include "atwood/data/ambient_pressure.h"

namespace atwood {

AmbientPressure choose_ambient_pressure(const Mesh& mesh, const Problem& problem, double density) {
  AmbientPressure ambient{0.5 * (mesh.bounding_box()[0] + mesh.bounding_box()[1]), 0,
                          density * problem.fluid.gravity};
  for (const Point& direction : mesh.periodic_directions())
    ambient.gradient = ambient.gradient - dot(ambient.gradient, direction) * direction;

  // The least is that of the lightest fluid, on which round-off acts most.
  double least = std::numeric_limits<double>::infinity();
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < mesh.shape().n_faces(); ++f) {
      const int boundary = mesh.faces()[cell.faces[f]].boundary;
      if (boundary == Mesh::interior ||
          problem.boundaries[boundary].type != BoundaryCondition::Type::traction)
        continue;
      const auto [center, normal, stretch] =
          cell.on_side(f, AffineMap::identity(mesh.shape().face()).center());
      least = std::min(least, -dot(problem.boundaries[boundary].data.survey({center, 0, normal}), normal) -
                                  ambient(center));
    }
  least = mesh.communicator().min(least);
  if (std::isfinite(least)) {
    ambient.at_origin = least;
    ambient.largest_on_openings =
        std::abs(least) + std::abs(dot(ambient.gradient, mesh.bounding_box()[1] - ambient.origin));
  }
  return ambient;
}

void add_ambient_pressure(const Space& space, const AmbientPressure& ambient, double factor, State& state) {
  const Mesh& mesh = space.mesh();
  AmbientModes on_face(ambient, mesh.shape().face(), space.element().degree + 1);
  std::vector<bool> is_done(mesh.faces().size());
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < cell.n_faces(); ++f) {
      if (is_done[cell.face(f)])
        continue;
      is_done[cell.face(f)] = true;
      const std::vector<double>& modes = on_face(cell, cell.face_map(f, AffineMap::identity(mesh.shape())));
      for (std::size_t m = 0; m < modes.size(); ++m)
        state.face(cell.face(f))[space.layout().face_pressure[m]] += factor * modes[m];
    }
}

AmbientModes::Rule::Rule(Shape shape, int degree, int n_points)
    : quadrature(shape, n_points), basis(Basis(shape, degree).values(quadrature.points)) {}

AmbientModes::AmbientModes(const AmbientPressure& ambient, Shape shape, int degree)
    : ambient_(ambient), straight_(shape, 1, 2), curved_(shape, degree, degree + 3) {}

const std::vector<double>& AmbientModes::operator()(const Mesh::Cell& cell, const AffineMap& part) {
  const auto& [quadrature, basis] = cell.curve && ambient_.gradient != Point() ? curved_ : straight_;
  // The rest is small beside the value at one point, whose round-off so stays in the mean.
  const Point first = cell.position_of(part.origin);
  modes_.assign(basis.n_columns(), 0);
  for (int q = 0; q < quadrature.size(); ++q) {
    const double rest = dot(ambient_.gradient, cell.position_of(part(quadrature.points[q])) - first);
    for (int m = 0; m < basis.n_columns(); ++m)
      modes_[m] += quadrature.weights[q] * basis(q, m) * rest;
  }
  modes_[0] += ambient_(first);
  return modes_;
}

}  // namespace atwood
