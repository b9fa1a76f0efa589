#include "atwood/hho/ambient_pressure.h"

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
      const Point center = cell.map.face(f).center();
      const Point normal = cell.map.outward_normal(f);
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

void add_ambient_pressure(const Discretization& discretization, double factor, State& state) {
  const Mesh& mesh = discretization.mesh();
  const AmbientModes on_face(discretization.formulation().ambient, mesh.shape().face());
  std::vector<bool> is_done(mesh.faces().size());
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < cell.n_faces(); ++f) {
      if (is_done[cell.face(f)])
        continue;
      is_done[cell.face(f)] = true;
      const auto modes = on_face(cell.face_map(f));
      for (int m = 0; m < mesh.dimension(); ++m)
        state.face(cell.face(f))[discretization.layout().face_pressure[m]] += factor * modes[m];
    }
}

AmbientModes::AmbientModes(const AmbientPressure& ambient, Shape shape)
    : ambient_(ambient), coordinates_(shape.dimension + 1) {
  const Quadrature quadrature(shape, 2);
  const Matrix basis = Basis(shape, 1).values(quadrature.points);
  for (int q = 0; q < quadrature.size(); ++q)
    for (int m = 0; m < basis.n_columns(); ++m)
      coordinates_[m] = coordinates_[m] + quadrature.weights[q] * basis(q, m) * quadrature.points[q];
}

std::array<double, 4> AmbientModes::operator()(const AffineMap& map) const {
  const Point slopes{dot(ambient_.gradient, map.axes[0]), dot(ambient_.gradient, map.axes[1]),
                     dot(ambient_.gradient, map.axes[2])};
  std::array<double, 4> modes{ambient_(map.origin)};
  for (std::size_t m = 0; m < coordinates_.size(); ++m)
    modes[m] += dot(slopes, coordinates_[m]);
  return modes;
}

}  // namespace atwood
