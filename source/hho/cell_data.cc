#include "atwood/hho/cell_data.h"

#include "atwood/base/timers.h"
#include "atwood/hho/checked_values.h"
#include "atwood/hho/curvature.h"

namespace atwood {
namespace {

using Sign = PointLaws::Sign;

int index_of(const CellBatch& batch) {
  return batch.first_cell / lanes;
}

/// The mean of how strongly a component opposes its own argument.
Simd damping(const Quadrature& quadrature, const Slope& slope, int component) {
  Simd sum = 0;
  for (int q = 0; q < quadrature.size(); ++q)
    sum += quadrature.weights[q] * max(-slope.values[q][component], Simd(0));
  return sum;
}

}  // namespace

CellData::CellData(Discretization& discretization, const Problem& problem,
                   const std::vector<TransportedField>& fields)
    : discretization_(discretization),
      problem_(problem),
      laws_(discretization, problem),
      projector_(discretization.element().data_quadrature(discretization.element().shape),
                 discretization.element().velocity_degree),
      modes_(projector_.n_modes()),
      metrics_(discretization.mesh().is_curved() ? discretization.n_batches() : 0),
      viscosity_{problem.fluid.viscosity, "viscosity", Sign::positive},
      force_{problem.fluid.body_force, "force", Sign::any} {
  bool is_advection = true;
  for (const TransportedField& field : fields) {
    diffusivities_.push_back({field.diffusivity, "diffusivity", Sign::not_negative});
    sources_.push_back({field.source, "source", Sign::any});
    is_advection &= field.diffusivity.is_zero() && field.source.is_zero() && !field.is_derived;
  }
  for (CellBatch& batch : discretization.batches())
    batch.fields.resize(is_advection ? 0 : fields.size());
}

bool CellData::update(Law& law, double time, const Store& store) {
  const Expression& expression = law.expression;
  const bool is_current = law.time && (*law.time == time || !expression.depends_on_time());
  if (expression.is_zero() || (is_current && !expression.depends_on_state()))
    return false;
  const Timer timer(Task::data);
  law.time = time;
  discretization_.communicator().collectively([&] {
    for (CellBatch& batch : discretization_.batches())
      store(batch);
  });
  return true;
}

void CellData::update_flow(double time, const State& state) {
  update(viscosity_, time, [&](CellBatch& batch) {
    evaluate(viscosity_, state, index_of(batch), batch.point_viscosity, batch.viscosity);
  });
  update(force_, time, [&](CellBatch& batch) {
    batch.force.clear();
    for (const Vector3& mode : project(force_, state, batch))
      batch.force.insert(batch.force.end(), &mode[0], &mode[0] + discretization_.mesh().dimension());
  });
}

void CellData::update_diffusivities(const Selection& fields, double time, const State& state) {
  for (int field = fields.first_field; field < discretization_.layout().end_field(fields); ++field) {
    double least = std::numeric_limits<double>::infinity();
    if (update(diffusivities_[field], time, [&](CellBatch& batch) {
          CellBatch::Field& data = batch.fields[field];
          evaluate(diffusivities_[field], state, index_of(batch), data.point_diffusivity, data.diffusivity);
          least = std::min(least, hmin(data.diffusivity));
        }))
      discretization_.formulation().fields[field].least_diffusivity =
          discretization_.communicator().min(least);
  }
}

void CellData::update_sources(const Selection& fields, double time, const State& state) {
  for (int field = fields.first_field; field < discretization_.layout().end_field(fields); ++field)
    update(sources_[field], time, [&](CellBatch& batch) {
      const std::vector<Vector3>& modes = project(sources_[field], state, batch);
      std::vector<Simd>& source = batch.fields[field].source;
      source.resize(discretization_.layout().cell_density.size);
      for (std::size_t i = 0; i < source.size(); ++i)
        source[i] = modes[i][0];
    });
}

void CellData::evaluate(const Law& law, const State& state, int batch, std::vector<Simd>& at_points,
                        Simd& largest) {
  if (law.expression.is_constant()) {
    largest = law.expression.scalar({});
    return;
  }
  laws_.load(law.expression, law.name, law.sign, batch, state, law.time.value_or(0));
  at_points.clear();
  largest = 0;
  for (const Vector3& value : laws_.values())
    largest = max(largest, at_points.emplace_back(value[0]));
}

const std::vector<Vector3>& CellData::project(const Law& law, const State& state, const CellBatch& batch) {
  const Mesh& mesh = discretization_.mesh();
  const Element& element = discretization_.element();
  const double time = law.time.value_or(0);
  if (law.expression.depends_on_state()) {
    laws_.load(law.expression, law.name, law.sign, index_of(batch), state, time);
    const std::vector<Vector3>& given = laws_.values();
    std::vector<Vector3> carried;
    for (std::size_t q = 0; batch.curvature && q < given.size(); ++q)
      carried.push_back(per_straight_volume(law, batch.curvature->points[q], given[q]));
    element.polynomials(element.velocity_degree)
        .cell.project((batch.curvature ? carried : given).data(), modes_.data());
  } else if (batch.curvature) {
    project_on_curved(law, batch);
  } else {
    projector_.project(
        [&](int lane, const Point& xi) {
          return finite_value(law.expression, {mesh.cells()[batch.cell(lane)].map(xi), time},
                              mesh.dimension());
        },
        modes_.data());
  }
  return modes_;
}

void CellData::project_on_curved(const Law& law, const CellBatch& batch) {
  const Mesh& mesh = discretization_.mesh();
  std::vector<Curvature::Metric> for_once;
  std::vector<Curvature::Metric>& metrics =
      law.expression.depends_on_time() ? metrics_[index_of(batch)] : for_once;
  if (metrics.empty()) {
    metrics.reserve(projector_.points().size());
    for (const Point& xi : projector_.points())
      metrics.push_back(metric_at(mesh, batch, xi));
  }
  std::vector<Vector3> values(metrics.size());
  for (std::size_t q = 0; q < metrics.size(); ++q) {
    for (int lane = 0; lane < lanes; ++lane)
      set_lane(values[q], lane,
               finite_value(law.expression, {get_lane(metrics[q].position, lane), law.time.value_or(0)},
                            mesh.dimension()));
    values[q] = per_straight_volume(law, metrics[q], values[q]);
  }
  projector_.project_by_index([&](int lane, int q) { return get_lane(values[q], lane); }, modes_.data());
}

Vector3 CellData::per_straight_volume(const Law& law, const Curvature::Metric& metric,
                                      const Vector3& value) const {
  return &law == &force_ ? carried_force<3>(metric, value) : metric.volume * value;
}

void CellData::linearize(const Selection& equations, double time, const State& state) {
  const Timer timer(Task::data);
  const Quadrature& quadrature = discretization_.element().cell_quadrature;
  for (CellBatch& batch : discretization_.batches()) {
    if (equations.has_flow) {
      batch.force_slopes = slopes(force_, time, state, index_of(batch));
      batch.drag = 0;
      for (const Slope& slope : batch.force_slopes)
        if (slope.argument < Slope::first_field)
          batch.drag = max(batch.drag, damping(quadrature, slope, slope.argument));
    }
    for (int field = equations.first_field;
         field < static_cast<int>(batch.fields.size()) && equations.has(field); ++field) {
      CellBatch::Field& data = batch.fields[field];
      data.source_slopes = slopes(sources_[field], time, state, index_of(batch));
      for (const Slope& slope : data.source_slopes)
        if (slope.argument == Slope::first_field + field)
          data.reaction = damping(quadrature, slope, 0);
    }
  }
  Formulation& form = discretization_.formulation();
  if (equations.has_flow)
    form.force_gains = gains(
        force_, [](const CellBatch& batch) -> auto& { return batch.force_slopes; });
  for (int field = equations.first_field; field < discretization_.layout().end_field(equations); ++field)
    form.fields[field].source_gains = gains(
        sources_[field], [&](const CellBatch& batch) -> auto& { return batch.fields[field].source_slopes; });
}

std::vector<double> CellData::gains(
    const Law& law, const std::function<const std::vector<Slope>&(const CellBatch&)>& slopes_of) const {
  if (!law.expression.depends_on_state())
    return {};
  std::vector<double> result(discretization_.n_fields());
  for (const CellBatch& batch : discretization_.batches())
    for (const auto& [argument, values] : slopes_of(batch)) {
      Simd square = 0;
      for (const Vector3& value : values)
        square = max(square, dot(value, value));
      double& gain = result[std::max(0, argument + 1 - Slope::first_field)];
      gain = std::max(gain, std::sqrt(hmax(square)));
    }
  discretization_.communicator().max(result.data(), result.size());
  return result;
}

std::vector<Slope> CellData::slopes(const Law& law, double time, const State& state, int batch) {
  std::vector<Slope> result;
  if (!law.expression.depends_on_state())
    return result;
  laws_.load(law.expression, law.name, law.sign, batch, state, time);
  for (int a = 0; law.expression.depends_on_velocity() && a < discretization_.mesh().dimension(); ++a)
    result.push_back({a, laws_.slopes(a)});
  for (int field = 0; field < discretization_.layout().n_transported(); ++field)
    if (problem_.uses(law.expression, field) && discretization_.formulation().fields[field].is_solved_for())
      result.push_back({Slope::first_field + field, laws_.slopes(Slope::first_field + field)});
  return result;
}

}  // namespace atwood
