#include "atwood/hho/boundary_values.h"

#include <algorithm>

#include "atwood/base/format.h"
#include "atwood/hho/checked_values.h"

namespace atwood {

using Type = BoundaryCondition::Type;

BoundaryValues::SidePoints::SidePoints(const Mesh& mesh, const CellBatch& batch, int side,
                                       const std::vector<Point>& points)
    : reference_(points.data()) {
  for (int lane = 0; lane < lanes; ++lane) {
    const Mesh::Cell& cell = mesh.cells()[batch.cell(lane)];
    lanes_[lane] = {cell.map.face(side), get_lane(batch.faces[side].normal, lane), {}};
    for (std::size_t q = 0; cell.curve && q < points.size(); ++q)
      lanes_[lane].curved.push_back(cell.on_side(side, points[q]));
  }
}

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
      Site site{&batch, &face, f};
      BoundaryData data;
      const std::size_t n_points = discretization.element().face_quadrature.size();
      for (int lane = 0; lane < lanes; ++lane) {
        site.boundaries[lane] = mesh.faces()[face.indices[lane]].boundary;
        if (site.boundaries[lane] == Mesh::interior)
          continue;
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
      site.data_points = {mesh, batch, f, projector_.points()};
      site.face_points = {mesh, batch, f, discretization.element().face_quadrature.points};
      data.modes.resize(projector_.n_modes());
      data.normal_modes.resize(projector_.n_modes());
      data.normals.resize(batch.curvature ? n_points : 0);
      for (int q = 0; q < static_cast<int>(data.normals.size()); ++q)
        for (int lane = 0; lane < lanes; ++lane) {
          const MeshCell::SidePoint point = site.face_points(lane, q);
          set_lane(data.normals[q], lane, point.stretch * point.normal);
        }
      data.inflow_density.resize(fields_.size() * n_points, Simd(0));
      if (std::any_of(fields_.begin(), fields_.end(),
                      [](const auto& field) { return !field.diffusivity.is_zero(); }))
        data.diffusion.resize(fields_.size());
      face.boundary = std::make_unique<BoundaryData>(std::move(data));
      sites_.push_back(std::move(site));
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
  projector_.project_by_index(
      [&](int lane, int q) {
        if (site.boundaries[lane] == Mesh::interior)
          return Point();
        const BoundaryCondition& condition = problem_.boundaries[site.boundaries[lane]];
        const Expression::Arguments at = site.data_points.at(lane, q, time);
        const Point value = finite_value(condition.data, at, discretization_.mesh().dimension());
        return condition.type == Type::traction
                   ? site.data_points(lane, q).stretch *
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
        values[q][lane] = inflow_value(field, site.boundaries[lane], site.face_points.at(lane, q, time));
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
    projector_.project_by_index(
        [&](int lane, int q) {
          if (site.boundaries[lane] == Mesh::interior)
            return Point();
          const BoundaryCondition& condition = problem_.boundaries[site.boundaries[lane]];
          const auto [position, normal, stretch] = site.data_points(lane, q);
          const Point value = condition.data.vector({position, time, normal});
          if (condition.type == Type::traction)
            return Point(dot(value, normal) + discretization_.formulation().ambient(position));
          return Point(is_moving_wall_[site.boundaries[lane]] ? 0 : stretch * dot(value, normal));
        },
        modes.data());
  for (std::size_t m = 0; m < data.modes.size(); ++m)
    data.normal_modes[m] = modes.empty() ? dot(data.modes[m], site.face->normal) : modes[m][0];
}

void BoundaryValues::evaluate_sliding(const Site& site, double time) {
  BoundaryData& data = *site.face->boundary;
  const int dimension = discretization_.mesh().dimension();
  if (!data.wind.empty())
    projector_.project_by_index(
        [&](int lane, int q) {
          if (site.boundaries[lane] == Mesh::interior)
            return Point();
          const Expression::Arguments at = site.data_points.at(lane, q, time);
          const Point wind = finite_value(problem_.boundaries[site.boundaries[lane]].wind, at, dimension);
          return site.data_points(lane, q).stretch * (wind - dot(wind, at.normal) * at.normal);
        },
        data.wind.data());

  // Of a face's size. Less is no slip, to the solver's tolerance.
  constexpr double least_slip = 1e-9;
  for (int lane = 0; lane < lanes; ++lane) {
    if (site.boundaries[lane] == Mesh::interior)
      continue;
    const std::optional<Expression>& law = problem_.boundaries[site.boundaries[lane]].slip_length;
    for (int q = 0; law && q < static_cast<int>(data.inverse_slip.size()); ++q) {
      const Expression::Arguments at = site.face_points.at(lane, q, time);
      const double length = finite_value(*law, at, dimension)[0];
      if (length < 0)
        law->refuse(concatenate("must not be negative, but is ", length, " at ",
                                to_string(at.position, dimension), ", t = ", time));
      data.inverse_slip[q][lane] =
          site.face_points(lane, q).stretch / std::max(length, least_slip * site.face->penalty_length[lane]);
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
  projector_.project_by_index(
      [&](int lane, int q) {
        if (site.boundaries[lane] == Mesh::interior)
          return Point();
        const FieldCondition& condition = fields_[field].boundaries[site.boundaries[lane]];
        const bool is_value = given.has_value[lane] > 0;
        return (is_value ? 1 : site.data_points(lane, q).stretch) *
               finite_value(is_value ? *condition.value : condition.flux, site.data_points.at(lane, q, time),
                            dimension);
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

}  // namespace atwood
