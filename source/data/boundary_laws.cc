#include "atwood/data/boundary_laws.h"

#include <algorithm>

#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/data/checked_values.h"

namespace atwood {

using Type = BoundaryCondition::Type;

BoundaryLaws::SidePoints::SidePoints(const Mesh& mesh, const Batch& batch, int side,
                                     const std::vector<Point>& points)
    : reference_(points.data()) {
  for (int lane = 0; lane < lanes; ++lane) {
    const Mesh::Cell& cell = mesh.cells()[batch.cell(lane)];
    lanes_[lane] = {cell.map.face(side), get_lane(batch.faces[side].normal, lane), {}};
    for (std::size_t q = 0; cell.curve && q < points.size(); ++q)
      lanes_[lane].curved.push_back(cell.on_side(side, points[q]));
  }
}

BoundaryLaws::BoundaryLaws(const Space& space, const Model& model, const Problem& problem,
                           std::vector<TransportedField> fields)
    : space_(space),
      model_(model),
      problem_(problem),
      fields_(std::move(fields)),
      projector_(space.element().data_quadrature(space.element().shape.face()), space.element().degree + 1) {
  problem.for_each_datum([&](const Expression& datum, int boundary) {
    depends_on_time_ |= boundary >= 0 && datum.depends_on_time();
  });
  depends_on_time_ |= problem.fluid.density && problem.fluid.density->depends_on_time();

  const Mesh& mesh = space.mesh();
  for (const Batch& batch : space.batches())
    for (int f = 0; f < batch.n_sides; ++f) {
      if (!batch.faces[f].boundary)
        continue;
      Site& site = sites_.emplace_back(Site{&batch, &batch.faces[f], f});
      for (int lane = 0; lane < lanes; ++lane)
        site.boundaries[lane] = mesh.faces()[batch.faces[f].indices[lane]].boundary;
      site.data_points = {mesh, batch, f, projector_.points()};
      site.face_points = {mesh, batch, f, space.element().face_quadrature.points};
    }
}

Data::Part<BoundaryValues> BoundaryLaws::at(double time) {
  if (last_ && (time == last_time_ || !depends_on_time_))
    return last_;
  const Timer timer(Task::data);
  BoundaryValues values;
  find_moving_walls(time);
  space_.communicator().collectively([&] {
    for (const Site& site : sites_)
      values.faces.push_back(evaluate(site, time));
  });
  if (problem_.is_closed())
    balance_fluxes(time, values.faces);
  values.largest_speed = find_largest_speed(values.faces);
  last_time_ = time;
  return last_ = std::make_shared<BoundaryValues>(std::move(values));
}

double BoundaryLaws::find_largest_speed(const std::vector<BoundaryValue>& values) const {
  Simd largest = 0;
  for (const Site& site : sites_)
    for (const Vector3& mode : values[site.face->boundary->index].modes)
      largest = max(largest, site.face->boundary->is_velocity * sqrt(dot(mode, mode)));
  return space_.communicator().max(hmax(largest));
}

bool BoundaryLaws::any_condition(const Site& site,
                                 const std::function<bool(const BoundaryCondition&)>& test) const {
  return std::any_of(site.boundaries.begin(), site.boundaries.end(), [&](int boundary) {
    return boundary != Mesh::interior && test(problem_.boundaries[boundary]);
  });
}

BoundaryValue BoundaryLaws::evaluate(const Site& site, double time) {
  BoundaryValue data;
  data.modes.resize(projector_.n_modes());
  projector_.project_by_index(
      [&](int lane, int q) {
        if (site.boundaries[lane] == Mesh::interior)
          return Point();
        const BoundaryCondition& condition = problem_.boundaries[site.boundaries[lane]];
        const Expression::Arguments at = site.data_points.at(lane, q, time);
        const Point value = finite_value(condition.data, at, space_.mesh().dimension());
        return condition.type == Type::traction
                   ? site.data_points(lane, q).stretch * (value + model_.ambient(at.position) * at.normal)
                   : value;
      },
      data.modes.data());

  data.normal_modes = evaluate_normal_part(site, time, data.modes);
  const Quadrature& quadrature = space_.element().face_quadrature;
  data.inflow_density.resize(fields_.size() * quadrature.size(), Simd(0));
  Simd* values = data.inflow_density.data();
  for (const TransportedField& field : fields_) {
    for (int lane = 0; lane < lanes; ++lane)
      for (int q = 0; site.boundaries[lane] != Mesh::interior && q < quadrature.size(); ++q)
        values[q][lane] = inflow_value(field, site.boundaries[lane], site.face_points.at(lane, q, time));
    values += quadrature.size();
  }
  if (any_condition(site, [](const BoundaryCondition& condition) { return !condition.wind.is_zero(); }))
    data.wind = evaluate_wind(site, time);
  if (any_condition(site,
                    [](const BoundaryCondition& condition) { return condition.slip_length.has_value(); }))
    data.inverse_slip = evaluate_slip(site, time);
  for (int field = 0; field < static_cast<int>(fields_.size()); ++field)
    if (model_.traits(field).diffuses) {
      data.diffusion.resize(fields_.size());
      data.diffusion[field] = evaluate_diffusion(site, time, field, data);
    }
  return data;
}

std::vector<Simd> BoundaryLaws::evaluate_normal_part(const Site& site, double time,
                                                     const std::vector<Vector3>& whole) {
  std::vector<Vector3> modes(site.batch->curvature ? whole.size() : 0);
  if (site.batch->curvature)
    projector_.project_by_index(
        [&](int lane, int q) {
          if (site.boundaries[lane] == Mesh::interior)
            return Point();
          const BoundaryCondition& condition = problem_.boundaries[site.boundaries[lane]];
          const auto [position, normal, stretch] = site.data_points(lane, q);
          const Point value = condition.data.vector({position, time, normal});
          if (condition.type == Type::traction)
            return Point(dot(value, normal) + model_.ambient(position));
          return Point(is_moving_wall_[site.boundaries[lane]] ? 0 : stretch * dot(value, normal));
        },
        modes.data());
  std::vector<Simd> result(whole.size());
  for (std::size_t m = 0; m < whole.size(); ++m)
    result[m] = modes.empty() ? dot(whole[m], site.face->normal) : modes[m][0];
  return result;
}

std::vector<Vector3> BoundaryLaws::evaluate_wind(const Site& site, double time) {
  const int dimension = space_.mesh().dimension();
  std::vector<Vector3> modes(projector_.n_modes());
  projector_.project_by_index(
      [&](int lane, int q) {
        if (site.boundaries[lane] == Mesh::interior)
          return Point();
        const Expression::Arguments at = site.data_points.at(lane, q, time);
        const Point wind = finite_value(problem_.boundaries[site.boundaries[lane]].wind, at, dimension);
        return site.data_points(lane, q).stretch * (wind - dot(wind, at.normal) * at.normal);
      },
      modes.data());
  return modes;
}

std::vector<Simd> BoundaryLaws::evaluate_slip(const Site& site, double time) const {
  // Of a face's size. Less is no slip, to the solver's tolerance.
  constexpr double least_slip = 1e-9;
  const int dimension = space_.mesh().dimension();
  std::vector<Simd> inverse_slip(space_.element().face_quadrature.size(), Simd(0));
  for (int lane = 0; lane < lanes; ++lane) {
    if (site.boundaries[lane] == Mesh::interior)
      continue;
    const std::optional<Expression>& law = problem_.boundaries[site.boundaries[lane]].slip_length;
    for (int q = 0; law && q < static_cast<int>(inverse_slip.size()); ++q) {
      const Expression::Arguments at = site.face_points.at(lane, q, time);
      const double length = finite_value(*law, at, dimension)[0];
      if (length < 0)
        law->refuse(concatenate("must not be negative, but is ", length, " at ",
                                to_string(at.position, dimension), ", t = ", time));
      inverse_slip[q][lane] =
          site.face_points(lane, q).stretch / std::max(length, least_slip * site.face->penalty_length[lane]);
    }
  }
  return inverse_slip;
}

BoundaryValue::Diffusion BoundaryLaws::evaluate_diffusion(const Site& site, double time, int field,
                                                          const BoundaryValue& flow) {
  const int dimension = space_.mesh().dimension();
  BoundaryValue::Diffusion given;
  for (int lane = 0; lane < lanes; ++lane) {
    if (site.boundaries[lane] == Mesh::interior)
      continue;
    const FieldCondition& condition = fields_[field].boundaries[site.boundaries[lane]];
    const Point velocity = get_lane(flow.modes[0], lane);
    const bool is_inlet = site.face->boundary->is_velocity[lane] > 0 && !condition.has_flux &&
                          condition.flux.is_zero() && flow.normal_modes[0][lane] < -least_inflow(velocity);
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
  given.modes.resize(space_.layout().face_density.size);
  for (std::size_t m = 0; m < given.modes.size(); ++m)
    given.modes[m] = modes[m][0];
  return given;
}

double BoundaryLaws::least_inflow(const Point& velocity) const {
  return 1e-10 * std::max(norm(velocity), model_.scales.velocity);
}

double BoundaryLaws::inflow_value(const TransportedField& field, int boundary,
                                  const Expression::Arguments& arguments) const {
  const int dimension = space_.mesh().dimension();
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
    return std::isfinite(density) ? density : model_.scales.density;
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
  const auto [lowest, highest] = model_.range(static_cast<int>(&field - fields_.data()));
  const double value = field.initial.survey({arguments.position})[0];
  return std::isnan(value) ? lowest : std::clamp(value, lowest, highest);
}

}  // namespace atwood
