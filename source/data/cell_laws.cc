#include "atwood/data/cell_laws.h"

#include "atwood/base/timers.h"
#include "atwood/data/checked_values.h"
#include "atwood/space/curvature.h"

namespace atwood {
namespace {

using Sign = PointLaws::Sign;

/// The mean of how strongly a component opposes its own argument.
Simd damping(const Quadrature& quadrature, const Slope& slope, int component) {
  Simd sum = 0;
  for (int q = 0; q < quadrature.size(); ++q)
    sum += quadrature.weights[q] * max(-slope.values[q][component], Simd(0));
  return sum;
}

}  // namespace

CellLaws::CellLaws(const Space& space, const Model& model, const Problem& problem,
                   const std::vector<TransportedField>& fields)
    : space_(space),
      model_(model),
      problem_(problem),
      points_(space, model, problem),
      projector_(space.element().data_quadrature(space.element().shape), space.element().velocity_degree),
      modes_(projector_.n_modes()),
      metrics_(space.mesh().is_curved() ? space.n_batches() : 0),
      viscosity_{{problem.fluid.viscosity, "viscosity", Sign::positive}},
      force_{{problem.fluid.body_force, "force", Sign::any}} {
  for (const TransportedField& field : fields) {
    diffusivities_.push_back({{field.diffusivity, "diffusivity", Sign::not_negative}});
    sources_.push_back({{field.source, "source", Sign::any}});
    conditions_.push_back(field.boundaries);
  }
}

Data::Part<Coefficients> CellLaws::viscosity(double time, const State& state) {
  return coefficients(viscosity_, time, state);
}

Data::Part<Coefficients> CellLaws::diffusivity(int field, double time, const State& state) {
  return coefficients(diffusivities_[field], time, state);
}

Data::Part<Loads> CellLaws::force(double time, const State& state) {
  return loads(force_, time, state, projector_.n_modes(), space_.mesh().dimension());
}

Data::Part<Loads> CellLaws::source(int field, double time, const State& state) {
  return loads(sources_[field], time, state, space_.layout().cell_density.size, 1);
}

template <typename Value, typename Evaluate>
Data::Part<Value> CellLaws::look_up(KeptLaw<Value>& law, double time, const State& state,
                                    const Evaluate& evaluate) {
  const Expression& expression = law.expression;
  if (law.value && !expression.depends_on_state() && (law.time == time || !expression.depends_on_time()))
    return law.value;
  const Timer timer(Task::data);
  const std::uint64_t digest = points_.digest(expression, state);
  if (law.value && law.time == time && !space_.communicator().any(digest != law.digest))
    return law.value;
  law.value = std::make_shared<Value>(evaluate());
  law.time = time;
  law.digest = digest;
  return law.value;
}

Data::Part<Coefficients> CellLaws::coefficients(KeptLaw<Coefficients>& law, double time, const State& state) {
  return look_up(law, time, state, [&]() -> Coefficients {
    if (law.expression.is_constant()) {
      const double value = law.expression.scalar({});
      return {ByBatch<Coefficient>(space_.n_batches(), {value}), value};
    }
    Coefficients result{ByBatch<Coefficient>(space_.n_batches()), std::numeric_limits<double>::infinity()};
    space_.communicator().collectively([&] {
      for (int b = 0; b < space_.n_batches(); ++b) {
        auto& [largest, at_points, excess_on_faces] = result.batches[b];
        points_.load(law.expression, law.name, law.sign, b, state, time);
        at_points.reserve(space_.element().cell_quadrature.size());
        for (const Vector3& value : points_.values())
          largest = max(largest, at_points.emplace_back(value[0]));

        if (&law != &viscosity_ && law.expression.depends_on_state())
          excess_on_faces =
              max(largest_on_faces(static_cast<int>(&law - diffusivities_.data()), b, time, state) - largest,
                  Simd(0));
        result.least = std::min(result.least, hmin(largest));
      }
    });
    result.least = space_.communicator().min(result.least);
    if (&law != &viscosity_ && law.expression.depends_on_state())
      tie_dry_faces(result);
    return result;
  });
}

// Ahead of a front, the faces' equations would be too weak for single precision.
void CellLaws::tie_dry_faces(Coefficients& diffusivity) const {
  Simd largest = 0;
  for (const Coefficient& own : diffusivity.batches)
    largest = max(largest, own.largest + own.excess_on_faces);
  const double least = std::numeric_limits<float>::epsilon() * space_.communicator().max(hmax(largest));
  for (Coefficient& own : diffusivity.batches)
    own.excess_on_faces = max(own.excess_on_faces, least - own.largest);
}

Simd CellLaws::largest_on_faces(int field, int batch, double time, const State& state) {
  const Law& law = diffusivities_[field];
  const Mesh& mesh = space_.mesh();
  const auto [lowest, highest] = model_.range(field);
  Simd largest = 0;
  for (int f = 0; f < space_.batch(batch).n_faces(); ++f) {
    points_.load(law.expression, law.name, law.sign, batch, state, time, f);
    points_.stay_in_cell();
    Simd on_face = 0;
    for (const Vector3& value : points_.values())
      on_face = max(on_face, value[0]);
    // A given flux sets its face's value by the diffusivity, so that must not follow the value in turn. It is
    // what carries the flux across the cell within the field's range.
    for (int lane = 0; space_.batch(batch).faces[f].boundary && lane < lanes; ++lane) {
      const Mesh::Cell& cell = mesh.cells()[space_.batch(batch).cell(lane)];
      const int boundary = mesh.faces()[cell.faces[f]].boundary;
      if (boundary == Mesh::interior || conditions_[field][boundary].flux.is_zero())
        continue;
      const auto center = cell.on_side(f, AffineMap::identity(mesh.shape().face()).center());
      const double flux = conditions_[field][boundary].flux.survey({center.position, time, center.normal})[0];
      on_face[lane] = std::abs(flux) * cell.map.measure() / cell.map.face(f).measure() /
                      (highest > lowest ? highest - lowest : model_.scale(field));
    }
    largest = max(largest, on_face);
  }
  return largest;
}

Data::Part<Loads> CellLaws::loads(KeptLaw<Loads>& law, double time, const State& state, int n_modes,
                                  int n_components) {
  return look_up(law, time, state, [&] {
    Loads result(space_.n_batches());
    if (law.expression.is_zero())
      return result;
    space_.communicator().collectively([&] {
      for (const Batch& batch : space_.batches()) {
        const std::vector<Vector3>& modes = project(law, time, state, batch);
        std::vector<Simd>& load = result[batch.index()];
        load.resize(n_modes * n_components);
        for (int i = 0; i < n_modes; ++i)
          std::copy_n(&modes[i][0], n_components, &load[i * n_components]);
      }
    });
    return result;
  });
}

void CellLaws::load(const Law& law, int batch, double time, const State& state) {
  points_.load(law.expression, law.name, law.sign, batch, state, time);
  if (&law != &force_)
    points_.extend();
}

const std::vector<Vector3>& CellLaws::project(const Law& law, double time, const State& state,
                                              const Batch& batch) {
  const Mesh& mesh = space_.mesh();
  const Element& element = space_.element();
  if (law.expression.depends_on_state()) {
    load(law, batch.index(), time, state);
    const std::vector<Vector3>& given = points_.values();
    std::vector<Vector3> carried;
    for (std::size_t q = 0; batch.curvature && q < given.size(); ++q)
      carried.push_back(per_straight_volume(law, batch.curvature->points[q], given[q]));
    element.polynomials(element.velocity_degree)
        .cell.project((batch.curvature ? carried : given).data(), modes_.data());
  } else if (batch.curvature) {
    project_on_curved(law, time, batch);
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

void CellLaws::project_on_curved(const Law& law, double time, const Batch& batch) {
  const Mesh& mesh = space_.mesh();
  std::vector<Curvature::Metric> for_once;
  std::vector<Curvature::Metric>& metrics =
      law.expression.depends_on_time() ? metrics_[batch.index()] : for_once;
  if (metrics.empty()) {
    metrics.reserve(projector_.points().size());
    for (const Point& xi : projector_.points())
      metrics.push_back(metric_at(mesh, batch, xi));
  }
  std::vector<Vector3> values(metrics.size());
  for (std::size_t q = 0; q < metrics.size(); ++q) {
    for (int lane = 0; lane < lanes; ++lane)
      set_lane(values[q], lane,
               finite_value(law.expression, {get_lane(metrics[q].position, lane), time}, mesh.dimension()));
    values[q] = per_straight_volume(law, metrics[q], values[q]);
  }
  projector_.project_by_index([&](int lane, int q) { return get_lane(values[q], lane); }, modes_.data());
}

Vector3 CellLaws::per_straight_volume(const Law& law, const Curvature::Metric& metric,
                                      const Vector3& value) const {
  return &law == &force_ ? carried_force<3>(metric, value) : metric.volume * value;
}

LawSlopes CellLaws::force_slopes(double time, const State& state) {
  return slopes(force_, time, state, 0, Slope::first_field);
}

LawSlopes CellLaws::source_slopes(int field, double time, const State& state) {
  return slopes(sources_[field], time, state, Slope::first_field + field, 1);
}

LawSlopes CellLaws::slopes(const Law& law, double time, const State& state, int own_argument,
                           int n_components) {
  LawSlopes result(space_.n_batches());
  if (!law.expression.depends_on_state())
    return result;
  const Timer timer(Task::data);
  result.gains.resize(space_.n_fields());
  for (int b = 0; b < space_.n_batches(); ++b) {
    result.slopes[b] = slopes_in(b, law, time, state);
    for (const Slope& slope : result.slopes[b]) {
      if (const int component = slope.argument - own_argument; 0 <= component && component < n_components)
        result.damping[b] =
            max(result.damping[b], damping(space_.element().cell_quadrature, slope, component));
      Simd square = 0;
      for (const Vector3& value : slope.values)
        square = max(square, dot(value, value));
      double& gain = result.gains[std::max(0, slope.argument + 1 - Slope::first_field)];
      gain = std::max(gain, std::sqrt(hmax(square)));
    }
  }
  space_.communicator().max(result.gains.data(), result.gains.size());
  return result;
}

std::vector<Slope> CellLaws::slopes_in(int batch, const Law& law, double time, const State& state) {
  std::vector<Slope> result;
  load(law, batch, time, state);
  for (int a = 0; law.expression.depends_on_velocity() && a < space_.mesh().dimension(); ++a)
    result.push_back({a, points_.slopes(a)});
  for (int field = 0; field < space_.layout().n_transported(); ++field)
    if (problem_.uses(law.expression, field) && model_.traits(field).is_solved_for())
      result.push_back({Slope::first_field + field, points_.slopes(Slope::first_field + field)});
  return result;
}

}  // namespace atwood
