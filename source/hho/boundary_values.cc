#include "atwood/hho/boundary_values.h"

#include <algorithm>

#include "atwood/base/format.h"
#include "atwood/hho/checked_values.h"

namespace atwood {

using Type = BoundaryCondition::Type;

BoundaryValues::BoundaryValues(Discretization& discretization, const Problem& problem,
                               std::vector<TransportedField> fields)
    : discretization_(discretization),
      problem_(problem),
      fields_(std::move(fields)),
      projector_(discretization.element().data_quadrature(discretization.element().shape.face()),
                 discretization.element().degree + 1) {
  problem.for_each_datum([&](const Expression& datum, int boundary) {
    depends_on_time_ |= boundary >= 0 && datum.depends_on_time();
  });
  depends_on_time_ |= problem.fluid.density && problem.fluid.density->depends_on_time();

  const Mesh& mesh = discretization.mesh();
  for (CellBatch& batch : discretization.batches())
    for (int f = 0; f < mesh.shape().n_faces(); ++f) {
      CellBatch::Face& face = batch.faces[f];
      Site site{&batch, &face, {}, {}, {}, f};
      BoundaryData data;
      const std::size_t n_points = discretization.element().face_quadrature.size();
      for (int lane = 0; lane < lanes; ++lane) {
        site.cells[lane] = &mesh.cells()[batch.cell(lane)];
        site.boundaries[lane] = mesh.faces()[face.indices[lane]].boundary;
        if (site.boundaries[lane] == Mesh::interior)
          continue;
        site.maps[lane] = mesh.cells()[batch.cell(lane)].map.face(f);
        const BoundaryCondition& condition = problem.boundaries[site.boundaries[lane]];
        if (!condition.wind.is_zero())
          data.wind.resize(projector_.n_modes());
        if (condition.slip_length)
          data.inverse_slip.resize(n_points, Simd(0));
        const Type type = condition.type;
        (type == Type::velocity   ? data.is_velocity
         : type == Type::symmetry ? data.is_symmetry
                                  : data.is_traction)[lane] = 1;
      }
      if (*std::max_element(site.boundaries.begin(), site.boundaries.end()) == Mesh::interior)
        continue;
      data.modes.resize(projector_.n_modes());
      data.normal_modes.resize(projector_.n_modes());
      data.normals.resize(batch.curvature ? n_points : 0);
      for (std::size_t q = 0; q < data.normals.size(); ++q)
        for (int lane = 0; lane < lanes; ++lane) {
          const MeshCell::SidePoint point =
              site.point(lane, discretization.element().face_quadrature.points[q]);
          set_lane(data.normals[q], lane, point.stretch * point.normal);
        }
      data.inflow_density.resize(fields_.size() * n_points, Simd(0));
      if (std::any_of(fields_.begin(), fields_.end(),
                      [](const auto& field) { return !field.diffusivity.is_zero(); }))
        data.diffusion.resize(fields_.size());
      face.boundary = std::make_unique<BoundaryData>(std::move(data));
      sites_.push_back(site);
    }
}

void BoundaryValues::update(double time) {
  if (is_evaluated_ && !depends_on_time_)
    return;
  find_moving_walls(time);
  discretization_.communicator().collectively([&] {
    for (const Site& site : sites_)
      evaluate(site, time);
  });
  if (problem_.is_closed())
    balance_fluxes(time);
  largest_speed_ = find_largest_speed();
  is_evaluated_ = true;
}

double BoundaryValues::find_largest_speed() const {
  Simd largest = 0;
  for (const Site& site : sites_)
    for (const Vector3& mode : site.face->boundary->modes)
      largest = max(largest, site.face->boundary->is_velocity * sqrt(dot(mode, mode)));
  return discretization_.communicator().max(hmax(largest));
}

void BoundaryValues::evaluate(const Site& site, double time) {
  BoundaryData& data = *site.face->boundary;
  projector_.project(
      [&](int lane, const Point& xi) {
        if (site.boundaries[lane] == Mesh::interior)
          return Point();
        const BoundaryCondition& condition = problem_.boundaries[site.boundaries[lane]];
        const Expression::Arguments at = site.at(lane, xi, time);
        const Point value = finite_value(condition.data, at, discretization_.mesh().dimension());
        return condition.type == Type::traction
                   ? site.stretch(lane, xi) *
                         (value + discretization_.formulation().ambient(at.position) * at.normal)
                   : value;
      },
      data.modes.data());

  evaluate_normal_part(site, time);
  const Quadrature& quadrature = discretization_.element().face_quadrature;
  Simd* values = data.inflow_density.data();
  for (const TransportedField& field : fields_) {
    for (int lane = 0; lane < lanes; ++lane)
      for (int q = 0; site.boundaries[lane] != Mesh::interior && q < quadrature.size(); ++q)
        values[q][lane] =
            inflow_value(field, site.boundaries[lane], site.at(lane, quadrature.points[q], time));
    values += quadrature.size();
  }
  evaluate_sliding(site, time);
  for (int field = 0; field < static_cast<int>(data.diffusion.size()); ++field)
    if (!fields_[field].diffusivity.is_zero())
      evaluate_diffusion(site, time, field);
}

void BoundaryValues::evaluate_normal_part(const Site& site, double time) {
  BoundaryData& data = *site.face->boundary;
  std::vector<Vector3> modes(site.batch->curvature ? data.modes.size() : 0);
  if (site.batch->curvature)
    projector_.project(
        [&](int lane, const Point& xi) {
          if (site.boundaries[lane] == Mesh::interior)
            return Point();
          const BoundaryCondition& condition = problem_.boundaries[site.boundaries[lane]];
          const auto [position, normal, stretch] = site.point(lane, xi);
          const Point value = condition.data.vector({position, time, normal});
          if (condition.type == Type::traction)
            return Point(dot(value, normal) + discretization_.formulation().ambient(position));
          return Point(is_moving_wall_[site.boundaries[lane]] ? 0 : stretch * dot(value, normal));
        },
        modes.data());
  for (std::size_t m = 0; m < data.modes.size(); ++m)
    data.normal_modes[m] = modes.empty() ? dot(data.modes[m], site.face->normal) : modes[m][0];
}

void BoundaryValues::find_moving_walls(double time) {
  constexpr double largest_tilt = 0.02;
  const std::size_t n_boundaries = problem_.boundaries.size();
  is_moving_wall_.assign(n_boundaries, false);
  if (!discretization_.mesh().is_curved())
    return;
  std::vector<double> speeds(n_boundaries), crossings(n_boundaries);
  for (const Site& site : sites_)
    for (int lane = 0; lane < site.batch->n_cells; ++lane)
      if (const int b = site.boundaries[lane]; b != Mesh::interior)
        for (const Point& xi : discretization_.element().face_quadrature.points) {
          const Expression::Arguments at = site.at(lane, xi, time);
          const Point velocity = problem_.boundaries[b].data.survey(at);
          speeds[b] = std::max(speeds[b], norm(velocity));
          crossings[b] = std::max(crossings[b], std::abs(dot(velocity, at.normal)) /
                                                    (site.cells[lane]->curve ? largest_tilt : 1e-10));
        }
  discretization_.communicator().max(speeds.data(), n_boundaries);
  discretization_.communicator().max(crossings.data(), n_boundaries);
  for (std::size_t b = 0; b < n_boundaries; ++b)
    is_moving_wall_[b] = problem_.boundaries[b].type == Type::velocity && crossings[b] <= speeds[b] &&
                         std::any_of(fields_.begin(), fields_.end(), [&](const TransportedField& field) {
                           return !field.is_derived && !field.boundaries[b].value && !field.uniform_value;
                         });
}

void BoundaryValues::evaluate_sliding(const Site& site, double time) {
  BoundaryData& data = *site.face->boundary;
  const int dimension = discretization_.mesh().dimension();
  if (!data.wind.empty())
    projector_.project(
        [&](int lane, const Point& xi) {
          if (site.boundaries[lane] == Mesh::interior)
            return Point();
          const Expression::Arguments at = site.at(lane, xi, time);
          const Point wind = finite_value(problem_.boundaries[site.boundaries[lane]].wind, at, dimension);
          return site.stretch(lane, xi) * (wind - dot(wind, at.normal) * at.normal);
        },
        data.wind.data());

  // Of a face's size. Less is no slip, to the solver's tolerance.
  constexpr double least_slip = 1e-9;
  for (int lane = 0; lane < lanes; ++lane) {
    if (site.boundaries[lane] == Mesh::interior)
      continue;
    const std::optional<Expression>& law = problem_.boundaries[site.boundaries[lane]].slip_length;
    for (std::size_t q = 0; law && q < data.inverse_slip.size(); ++q) {
      const Expression::Arguments at =
          site.at(lane, discretization_.element().face_quadrature.points[q], time);
      const double length = finite_value(*law, at, dimension)[0];
      if (length < 0)
        law->refuse(concatenate("must not be negative, but is ", length, " at ",
                                to_string(at.position, dimension), ", t = ", time));
      data.inverse_slip[q][lane] = site.stretch(lane, discretization_.element().face_quadrature.points[q]) /
                                   std::max(length, least_slip * site.face->penalty_length[lane]);
    }
  }
}

void BoundaryValues::evaluate_diffusion(const Site& site, double time, int field) {
  const int dimension = discretization_.mesh().dimension();
  BoundaryData& data = *site.face->boundary;
  BoundaryData::Diffusion& given = data.diffusion[field];
  for (int lane = 0; lane < lanes; ++lane) {
    if (site.boundaries[lane] == Mesh::interior)
      continue;
    const FieldCondition& condition = fields_[field].boundaries[site.boundaries[lane]];
    const Point velocity = get_lane(data.modes[0], lane);
    const bool is_inlet = data.is_velocity[lane] > 0 && condition.flux.is_zero() &&
                          data.normal_modes[0][lane] < -least_inflow(velocity);
    given.has_value[lane] = condition.value && (condition.is_fixed || is_inlet) ? 1 : 0;
  }
  std::vector<Vector3> modes(projector_.n_modes());
  projector_.project(
      [&](int lane, const Point& xi) {
        if (site.boundaries[lane] == Mesh::interior)
          return Point();
        const FieldCondition& condition = fields_[field].boundaries[site.boundaries[lane]];
        const bool is_value = given.has_value[lane] > 0;
        return (is_value ? 1 : site.stretch(lane, xi)) *
               finite_value(is_value ? *condition.value : condition.flux, site.at(lane, xi, time), dimension);
      },
      modes.data());
  given.modes.resize(discretization_.layout().face_density.size);
  for (std::size_t m = 0; m < given.modes.size(); ++m)
    given.modes[m] = modes[m][0];
}

double BoundaryValues::least_inflow(const Point& velocity) const {
  return 1e-10 * std::max(norm(velocity), discretization_.formulation().scales.velocity);
}

double BoundaryValues::inflow_value(const TransportedField& field, int boundary,
                                    const Expression::Arguments& arguments) const {
  const int dimension = discretization_.mesh().dimension();
  const FieldCondition& given = field.boundaries[boundary];
  if (field.diffusivity.is_zero() && given.flux.scalar(arguments) != 0)
    given.flux.refuse(
        concatenate("this is a flux by diffusion, but the diffusivity of ", field.name, " is zero"));
  if (field.is_derived) {
    std::vector<double> scalars;
    for (auto scalar = fields_.begin() + 1; scalar != fields_.end(); ++scalar)
      scalars.push_back(inflow_value(*scalar, boundary, arguments));
    Expression::Arguments state = arguments;
    state.scalars = scalars.data();
    const double density = problem_.fluid.density.value().survey(state)[0];
    // On a wall the scalars may be ones that never meet.
    return std::isfinite(density) ? density : discretization_.formulation().scales.density;
  }
  if (given.value)
    return field_value(field, *given.value, arguments, dimension);
  if (field.uniform_value)
    return *field.uniform_value;
  const BoundaryCondition& condition = problem_.boundaries[boundary];
  const Point velocity = condition.data.vector(arguments);
  const bool enters = !is_moving_wall_[boundary] && dot(velocity, arguments.normal) < -least_inflow(velocity);
  if (condition.type == Type::traction || enters)
    condition.refuse(
        concatenate("fluid ", condition.type == Type::traction ? "may enter" : "enters", " at ",
                    to_string(arguments.position, dimension), " and the initial ", field.name,
                    " is not uniform, so this boundary needs a `", field.name,
                    field.is_positive ? "`" : "/value`, or an `inflow` that holds only where fluid enters"));
  // For what round-off lets in.
  const auto [lowest, highest] =
      discretization_.formulation().range(static_cast<int>(&field - fields_.data()));
  const double value = field.initial.survey({arguments.position})[0];
  return std::isnan(value) ? lowest : std::clamp(value, lowest, highest);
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
        const double flux = site.face->area[lane] * site.face->boundary->normal_modes[0][lane];
        sums[site.boundaries[lane]] += flux;
        net += flux;
        gross += std::abs(flux);
        sliding += norm(mean);
      }
  mesh.communicator().sum(sums.data(), sums.size());
  if (net == 0)
    return;

  const double allowed =
      (mesh.is_curved() ? 1e-3 * sliding : 1e-8 * gross) +
      1e-13 * (sliding + discretization_.formulation().scales.velocity *
                             std::pow(discretization_.formulation().scales.length, mesh.dimension() - 1));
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
    BoundaryData& data = *site.face->boundary;
    const Simd change = net / gross * abs(data.normal_modes[0]);
    data.normal_modes[0] -= change;
    data.modes[0] -= change * site.face->normal;
  }
}

double BoundaryValues::certain_net_flux(double time) const {
  const Shape shape = discretization_.element().shape.face();
  const int n_points = shape.dimension == 1 ? 64 : 16;
  const std::array<Quadrature, 2> rules{Quadrature(shape, n_points), Quadrature(shape, n_points * 3 / 4 - 1)};
  std::array<double, 2> net_and_doubt{};
  for (const Site& site : sites_)
    for (int lane = 0; lane < site.batch->n_cells; ++lane) {
      if (site.boundaries[lane] == Mesh::interior)
        continue;
      const Expression& velocity = problem_.boundaries[site.boundaries[lane]].data;
      std::array<double, 2> fluxes{};
      std::vector<double> samples;
      for (int r = 0; r < 2; ++r)
        for (int q = 0; q < rules[r].size(); ++q) {
          const auto [position, normal, stretch] = site.point(lane, rules[r].points[q]);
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
  discretization_.communicator().sum(net_and_doubt.data(), 2);
  return std::abs(net_and_doubt[0]) - net_and_doubt[1];
}

}  // namespace atwood
