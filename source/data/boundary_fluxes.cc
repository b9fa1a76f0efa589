// The part of BoundaryLaws that keeps walls shut, and a closed domain's volume constant.

#include <algorithm>

#include "atwood/base/format.h"
#include "atwood/data/boundary_laws.h"

namespace atwood {

void BoundaryLaws::find_moving_walls(double time) {
  // What the error of the normals lets in at one place, it lets out nearby.
  constexpr double largest_net_share = 0.5;
  constexpr double round_off = 1e-10;
  const std::size_t n_boundaries = problem_.boundaries.size();
  is_moving_wall_.assign(n_boundaries, false);
  if (!space_.mesh().is_curved())
    return;
  const Quadrature& quadrature = space_.element().face_quadrature;
  std::vector<double> speeds(n_boundaries), crossings(n_boundaries), net(n_boundaries), gross(n_boundaries);
  for (const Site& site : sites_)
    for (int lane = 0; lane < site.batch->n_cells; ++lane)
      for (int q = 0, b = site.boundaries[lane]; b != Mesh::interior && q < quadrature.size(); ++q) {
        const Expression::Arguments at = site.face_points.at(lane, q, time);
        const Point velocity = problem_.boundaries[b].data.survey(at);
        const double flux = quadrature.weights[q] * site.face->area[lane] * dot(velocity, at.normal);
        speeds[b] = std::max(speeds[b], norm(velocity));
        crossings[b] = std::max(crossings[b], std::abs(dot(velocity, at.normal)));
        net[b] += flux;
        gross[b] += std::abs(flux);
      }
  const Communicator& communicator = space_.communicator();
  communicator.max(speeds.data(), n_boundaries);
  communicator.max(crossings.data(), n_boundaries);
  communicator.sum(net.data(), n_boundaries);
  communicator.sum(gross.data(), n_boundaries);

  for (std::size_t b = 0; b < n_boundaries; ++b) {
    const BoundaryCondition& condition = problem_.boundaries[b];

    is_moving_wall_[b] =
        condition.type == BoundaryCondition::Type::velocity &&
        (crossings[b] <= round_off * speeds[b] || (crossings[b] <= condition.normal_error * speeds[b] &&
                                                   std::abs(net[b]) <= largest_net_share * gross[b]));
  }
}

void BoundaryLaws::balance_fluxes(double time, std::vector<BoundaryValue>& values) const {
  const Mesh& mesh = space_.mesh();
  const std::size_t n_boundaries = problem_.boundaries.size();
  // The flux out through each boundary, then the net flux, the gross flux, and what the error of
  // the normals makes of a velocity along them.
  std::vector<double> sums(n_boundaries + 3);
  double& net = sums[n_boundaries];
  double& gross = sums[n_boundaries + 1];
  double& sliding = sums[n_boundaries + 2];
  for (const Site& site : sites_)
    for (int lane = 0; lane < site.batch->n_cells; ++lane)
      if (site.boundaries[lane] != Mesh::interior) {
        const BoundaryValue& data = values[site.face->boundary->index];
        const Point mean = site.face->area[lane] * get_lane(data.modes[0], lane);
        const double flux = site.face->area[lane] * data.normal_modes[0][lane];
        sums[site.boundaries[lane]] += flux;
        net += flux;
        gross += std::abs(flux);
        sliding += (1e-13 + problem_.boundaries[site.boundaries[lane]].normal_error) * norm(mean);
      }
  mesh.communicator().sum(sums.data(), sums.size());
  if (net == 0)
    return;

  // Curved cells only come near the areas of the openings.
  const FlowScales& scales = model_.scales;
  const double allowed = (mesh.is_curved() ? 1e-3 : 1e-8) * gross + sliding +
                         1e-13 * scales.velocity * std::pow(scales.length, mesh.dimension() - 1);
  if (std::abs(net) > allowed && certain_net_flux(time) > allowed) {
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
    BoundaryValue& data = values[site.face->boundary->index];
    const Simd change = net / gross * abs(data.normal_modes[0]);
    data.normal_modes[0] -= change;
    data.modes[0] -= change * site.face->normal;
  }
}

double BoundaryLaws::certain_net_flux(double time) const {
  const Shape shape = space_.element().shape.face();
  const int n_points = shape.dimension == 1 ? 64 : 16;
  const std::array<Quadrature, 2> rules{Quadrature(shape, n_points), Quadrature(shape, n_points * 3 / 4 - 1)};
  std::array<double, 2> net_and_doubt{};
  for (const Site& site : sites_) {
    const std::array<SidePoints, 2> points{
        SidePoints(space_.mesh(), *site.batch, site.side, rules[0].points),
        SidePoints(space_.mesh(), *site.batch, site.side, rules[1].points)};
    for (int lane = 0; lane < site.batch->n_cells; ++lane) {
      if (site.boundaries[lane] == Mesh::interior)
        continue;
      const Expression& velocity = problem_.boundaries[site.boundaries[lane]].data;
      std::array<double, 2> fluxes{};
      std::vector<double> samples;
      for (int r = 0; r < 2; ++r)
        for (int q = 0; q < rules[r].size(); ++q) {
          const auto [position, normal, stretch] = points[r](lane, q);
          samples.push_back(site.face->area[lane] * stretch *
                            dot(normal, velocity.survey({position, time, normal})));
          fluxes[r] += rules[r].weights[q] * samples.back();
        }
      net_and_doubt[0] += fluxes[0];
      // Where the rules disagree the data may jump, anywhere between two points.
      const auto [lowest, highest] = std::minmax_element(samples.begin(), samples.end());
      if (std::abs(fluxes[0] - fluxes[1]) > 1e-10 * (*highest - *lowest))
        net_and_doubt[1] += (*highest - *lowest) * 2 / n_points;
    }
  }
  space_.communicator().sum(net_and_doubt.data(), 2);
  return std::abs(net_and_doubt[0]) - net_and_doubt[1];
}

}  // namespace atwood
