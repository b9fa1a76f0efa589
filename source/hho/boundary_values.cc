#include "atwood/hho/boundary_values.h"

#include <algorithm>

#include "atwood/base/format.h"

namespace atwood {

using Type = BoundaryCondition::Type;

BoundaryValues::BoundaryValues(Discretization& discretization, const Problem& problem)
    : discretization_(discretization),
      problem_(problem),
      projector_(discretization.element().data_quadrature(discretization.element().shape.face()),
                 discretization.element().degree + 1) {
  for (const BoundaryCondition& condition : problem.boundaries)
    depends_on_time_ |=
        condition.data.depends_on_time() || (condition.density && condition.density->depends_on_time());

  const Mesh& mesh = discretization.mesh();
  for (CellBatch& batch : discretization.batches())
    for (int f = 0; f < mesh.shape().n_faces(); ++f) {
      CellBatch::Face& face = batch.faces[f];
      Site site{&batch, &face, {}, {}};
      BoundaryData data;
      for (int lane = 0; lane < lanes; ++lane) {
        site.boundaries[lane] = mesh.faces()[face.indices[lane]].boundary;
        if (site.boundaries[lane] == Mesh::interior)
          continue;
        site.maps[lane] = mesh.cells()[batch.cell(lane)].map.face(f);
        const Type type = problem.boundaries[site.boundaries[lane]].type;
        (type == Type::velocity   ? data.is_velocity
         : type == Type::symmetry ? data.is_symmetry
                                  : data.is_traction)[lane] = 1;
      }
      if (*std::max_element(site.boundaries.begin(), site.boundaries.end()) == Mesh::interior)
        continue;
      data.modes.resize(projector_.n_modes());
      data.inflow_density.resize(discretization.element().face_quadrature.size(), Simd(0));
      face.boundary = std::make_unique<BoundaryData>(std::move(data));
      sites_.push_back(site);
    }
}

void BoundaryValues::set_time(double time) {
  if (is_evaluated_ && !depends_on_time_)
    return;
  discretization_.communicator().collectively([&] {
    for (const Site& site : sites_)
      evaluate(site, time);
  });
  if (problem_.is_closed())
    balance_fluxes(time);
  is_evaluated_ = true;
}

double BoundaryValues::largest_speed() const {
  Simd largest = 0;
  for (const Site& site : sites_)
    for (const Vector3& mode : site.face->boundary->modes)
      largest = max(largest, site.face->boundary->is_velocity * sqrt(dot(mode, mode)));
  return discretization_.communicator().max(hmax(largest));
}

void BoundaryValues::evaluate(const Site& site, double time) {
  BoundaryData& data = *site.face->boundary;
  const auto arguments = [&](int lane, const Point& xi) {
    return Expression::Arguments{site.maps[lane](xi), time, get_lane(site.face->normal, lane)};
  };
  projector_.project(
      [&](int lane, const Point& xi) {
        if (site.boundaries[lane] == Mesh::interior)
          return Point();
        return finite_value(problem_.boundaries[site.boundaries[lane]].data, arguments(lane, xi),
                            discretization_.mesh().dimension());
      },
      data.modes.data());

  const Quadrature& quadrature = discretization_.element().face_quadrature;
  for (int lane = 0; lane < lanes; ++lane)
    for (int q = 0; site.boundaries[lane] != Mesh::interior && q < quadrature.size(); ++q)
      data.inflow_density[q][lane] =
          inflow_density(problem_.boundaries[site.boundaries[lane]], arguments(lane, quadrature.points[q]));
}

double BoundaryValues::inflow_density(const BoundaryCondition& condition,
                                      const Expression::Arguments& arguments) const {
  const int dimension = discretization_.mesh().dimension();
  if (condition.density) {
    const double density = finite_value(*condition.density, arguments, dimension)[0];
    if (density <= 0)
      condition.density->refuse(concatenate("the density must be positive, but is ", density, " at ",
                                            to_string(arguments.position, dimension),
                                            ", t = ", arguments.time));
    return density;
  }
  if (problem_.initial.density.depends_on_position()) {
    const Point velocity = condition.data.vector(arguments);
    const bool enters = dot(velocity, arguments.normal) <
                        -1e-10 * std::max(norm(velocity), discretization_.formulation().scales.velocity);
    if (condition.type == Type::traction || enters)
      condition.refuse(
          concatenate("fluid ", condition.type == Type::traction ? "may enter" : "enters", " at ",
                      to_string(arguments.position, dimension),
                      " and the initial density is not uniform, so this boundary needs a `density`"));
  }
  return problem_.initial.density.scalar({arguments.position});
}

void BoundaryValues::balance_fluxes(double time) {
  const Mesh& mesh = discretization_.mesh();
  const std::size_t n_boundaries = problem_.boundaries.size();
  // The flux out through each boundary, then the net flux, the gross flux and the round-off's scale.
  std::vector<double> sums(n_boundaries + 3);
  double& net = sums[n_boundaries];
  double& gross = sums[n_boundaries + 1];
  double& sliding = sums[n_boundaries + 2];
  for (const Site& site : sites_)
    for (int lane = 0; lane < site.batch->n_cells; ++lane)
      if (site.boundaries[lane] != Mesh::interior) {
        const Point mean = site.face->area[lane] * get_lane(site.face->boundary->modes[0], lane);
        const double flux = dot(mean, get_lane(site.face->normal, lane));
        sums[site.boundaries[lane]] += flux;
        net += flux;
        gross += std::abs(flux);
        sliding += norm(mean);
      }
  mesh.communicator().sum(sums.data(), sums.size());
  if (net == 0)
    return;

  const double allowed =
      1e-8 * gross +
      1e-13 * (sliding + discretization_.formulation().scales.velocity *
                             std::pow(discretization_.formulation().scales.length, mesh.dimension() - 1));
  if (std::abs(net) > allowed && std::abs(net) > allowed + flux_uncertainty(time)) {
    std::string fluxes;
    for (std::size_t b = 0; b < n_boundaries; ++b)
      fluxes += concatenate("\n  ", mesh.boundary_names()[b], ": ", sums[b]);
    const auto largest = std::max_element(sums.begin(), sums.end() - 3,
                                          [](double a, double b) { return std::abs(a) < std::abs(b); });
    problem_.boundaries[largest - sums.begin()].refuse(
        concatenate("the domain is closed, but at t = ", time, " its boundaries have a net outward flux of ",
                    net, ". Balance them, or make one a traction boundary. The outward fluxes are", fluxes));
  }

  // Faces share the imbalance in proportion to their flux, so that walls stay walls.
  for (const Site& site : sites_) {
    Vector3& mean = site.face->boundary->modes[0];
    mean -= net / gross * abs(dot(mean, site.face->normal)) * site.face->normal;
  }
}

double BoundaryValues::flux_uncertainty(double time) const {
  const Quadrature& quadrature = discretization_.element().face_quadrature;
  double uncertainty = 0;
  for (const Site& site : sites_)
    for (int lane = 0; lane < site.batch->n_cells; ++lane)
      if (site.boundaries[lane] != Mesh::interior) {
        const Point normal = get_lane(site.face->normal, lane);
        Point difference = get_lane(site.face->boundary->modes[0], lane);
        for (int q = 0; q < quadrature.size(); ++q)
          difference =
              difference - quadrature.weights[q] * problem_.boundaries[site.boundaries[lane]].data.vector(
                                                       {site.maps[lane](quadrature.points[q]), time, normal});
        uncertainty += 3 * site.face->area[lane] * std::abs(dot(difference, normal));
      }
  return discretization_.communicator().sum(uncertainty);
}

}  // namespace atwood
