#include "atwood/bounds/field_range.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/data/checked_values.h"
#include "atwood/space/field_sampler.h"

namespace atwood {

FieldRange::FieldRange(const Space& space, const Problem& problem, TransportedField field, int index,
                       const Start& start)
    : communicator_(space.communicator()),
      field_(std::move(field)),
      samples_per_axis_(space.element().degree + 3) {
  const Mesh& mesh = space.mesh();
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < mesh.shape().n_faces(); ++f)
      if (const int boundary = mesh.faces()[cell.faces[f]].boundary;
          boundary != Mesh::interior && field_.boundaries[boundary].value) {
        sides_.push_back({cell, f, boundary});
      }
  for (const FieldCondition& condition : field_.boundaries)
    depends_on_time_ |= condition.value && condition.value->depends_on_time();

  for (std::size_t b = 0; b < problem.boundaries.size(); ++b) {
    const BoundaryCondition& condition = problem.boundaries[b];
    admits_own_value_ |= !field_.boundaries[b].value &&
                         (condition.type == BoundaryType::traction ||
                          (condition.type == BoundaryType::velocity && !condition.data.is_zero()));
  }
  const auto saved = start.memory.fields.find(field_.name);
  const bool is_given = saved != start.memory.fields.end();
  if (!is_given || start.memory.keeps_expressions)
    search_cells(space, is_given || field_.is_derived ? -1 : index, start.state);
  if (is_given && field_.is_derived && !start.resumed_time)
    field_.uniform_value.reset();
  else if (is_given)
    recall(saved->second, start);
  search_boundaries({0, 0});
  moving_bounds_ = field_.is_derived                ? all_numbers
                   : is_given && start.resumed_time ? saved->second.range
                                                    : interval_;
}

void FieldRange::recall(const FieldMemory& memory, const Start& start) {
  const bool goes_on_unbounded = start.resumed_time && field_.is_open_ended();
  const Interval given = goes_on_unbounded ? memory.range_of_means.value_or(memory.range) : memory.range;
  const bool is_own_past = start.resumed_time && start.memory.keeps_expressions;
  const std::optional<double> uniform = is_uniform() ? field_.uniform_value : std::nullopt;
  if (is_own_past && uniform && uniform != memory.uniform_initial_value &&
      given != Interval{*uniform, *uniform})
    throw InputError(concatenate("The checkpoint holds a ", field_.name, " from ", given[0], " to ", given[1],
                                 ", but this case has the uniform ", field_.name, " ", *uniform,
                                 ". Resume it with its own initial and inflow values."));

  include(given);
  if (is_own_past)
    return;
  field_.uniform_value = memory.uniform_initial_value;
  if (!field_.uniform_value && interval_[0] == interval_[1])
    field_.uniform_value = interval_[0];
}

/// With an index, the state is the expression's projection.
void FieldRange::search_cells(const Space& space, int index, const State& state) {
  const Mesh& mesh = space.mesh();
  const std::vector<AffineMap> cells(mesh.cells().size(), AffineMap::identity(mesh.shape()));
  Interval found{};
  communicator_.collectively([&] {
    found = find_extremes(cells, samples_per_axis_, {0, 0}, [&](int cell, const Point& xi, double) {
      return field_value(field_, field_.initial, {mesh.cells()[cell].position_of(xi)}, mesh.dimension());
    });
  });
  // The projection's quadrature may have met a feature that the search has missed.
  const double round_off = round_off_of(found);
  for (int b = 0; index >= 0 && !field_.uniform_value && b < space.n_batches(); ++b) {
    const Simd means = space.batch(b).mean(state.cells(b) + space.layout().cell_field(index).first);
    if (hmin(means) < found[0] - round_off || hmax(means) > found[1] + round_off)
      found = {std::min(found[0], hmin(means)), std::max(found[1], hmax(means))};
  }
  include(found);
}

bool FieldRange::is_uniform() const {
  return field_.uniform_value && !(interval_[0] < interval_[1]) && !field_.is_open_ended() &&
         std::all_of(field_.boundaries.begin(), field_.boundaries.end(),
                     [&](const FieldCondition& condition) {
                       const std::optional<Expression>& value = condition.value;
                       return !value || (value->is_constant() && value->scalar({}) == *field_.uniform_value);
                     });
}

void FieldRange::include_means(const Space& space, int index, const State& state) {
  Interval found = interval_;
  for (int b = 0; b < space.n_batches(); ++b) {
    const Simd means = space.batch(b).mean(state.cells(b) + space.layout().cell_field(index).first);
    found = hull(found, {std::max(hmin(means), moving_bounds_[0]), std::min(hmax(means), moving_bounds_[1])});
  }
  include(found);
}

Comparison::Field FieldRange::describe(const Space& space, int index, const State& state,
                                       const ArgumentRanges& surroundings) const {
  Comparison::Field result{&field_.source, bounds(), offered_};
  if (admits_own_value_ && field_.uniform_value)
    result.offered = hull(offered_, {*field_.uniform_value, *field_.uniform_value});

  std::vector<Interval> fluxes;
  for (const FieldCondition& condition : field_.boundaries)
    fluxes.push_back(hull(condition.flux.enclose(surroundings), {0, 0}));
  if (std::all_of(fluxes.begin(), fluxes.end(), [](const Interval& flux) { return flux == Interval{}; }))
    return result;

  // By the inverse trace inequality, a flux changes a cell's polynomial this much faster than its mean.
  const double peak = std::pow(space.element().degree + 1, 2);
  const Mesh& mesh = space.mesh();
  FieldSampler sampler(space.element(), false);
  result.at_fluxes = no_numbers;
  for (const Batch& batch : space.batches()) {
    const auto [lowest, highest] =
        sampler.range(state.cells(batch.index()) + space.layout().cell_field(index).first);
    for (int lane = 0; lane < batch.n_cells; ++lane) {
      const Mesh::Cell& cell = mesh.cells()[batch.cell(lane)];
      Interval rates{};
      for (int f = 0; f < mesh.shape().n_faces(); ++f)
        if (const int boundary = mesh.faces()[cell.faces[f]].boundary; boundary != Mesh::interior) {
          const double factor = peak * cell.map.face(f).measure() / cell.map.measure();
          rates = {rates[0] - factor * fluxes[boundary][1], rates[1] - factor * fluxes[boundary][0]};
        }
      result.flux_rates = hull(result.flux_rates, rates);
      result.at_fluxes = hull(result.at_fluxes, {rates[0] < 0 ? lanes_of(lowest)[lane] : no_numbers[0],
                                                 rates[1] > 0 ? lanes_of(highest)[lane] : no_numbers[1]});
    }
  }
  result.flux_rates = over_ranks(result.flux_rates);
  result.at_fluxes = over_ranks(result.at_fluxes);
  return result;
}

void FieldRange::move_bounds(const Space& space, int index, const State& state, const Interval& reach) {
  constexpr double margin = 1;  // For what they do between the samples, and for a peak that they miss.
  const Interval needed = hull(moving_bounds_, sample(space, index, state, margin));
  moving_bounds_ = {std::clamp(needed[0], reach[0], reach[1]), std::clamp(needed[1], reach[0], reach[1])};
}

Interval FieldRange::sample(const Space& space, int index, const State& state, double margin) const {
  FieldSampler sampler(space.element(), false);
  Interval found = no_numbers;
  double least_mean = no_numbers[0];
  for (int b = 0; b < space.n_batches(); ++b) {
    const Simd* modes = state.cells(b) + space.layout().cell_field(index).first;
    const auto [low, high] = sampler.range(modes);
    found = hull(found, {hmin(low), hmax(high)});
    least_mean = std::min(least_mean, hmin(modes[0]));
  }
  const auto [lowest, highest] = over_ranks(found);
  const double floor = field_.is_positive ? communicator_.min(least_mean) : 0;
  return {std::max(lowest - margin * (highest - lowest), floor > 0 ? floor / 2 : all_numbers[0]),
          highest + margin * (highest - lowest)};
}

FieldMemory FieldRange::remember(const Space& space, int index, const State& state) const {
  if (!field_.is_open_ended())
    return {interval_, {}, field_.uniform_value};
  // The next run may have no equation of state, and would take the range of the means for bounds.
  return {field_.is_derived ? hull(interval_, sample(space, index, state, 0)) : moving_bounds_, interval_,
          field_.uniform_value};
}

void FieldRange::widen(Interval times) {
  if (depends_on_time_)
    search_boundaries(times);
}

void FieldRange::include(Interval values) {
  interval_ = hull(interval_, over_ranks(values));
}

Interval FieldRange::over_ranks(const Interval& values) const {
  Interval largest{-values[0], values[1]};
  communicator_.max(largest.data(), largest.size());
  return {-largest[0], largest[1]};
}

void FieldRange::search_boundaries(Interval times) {
  const Timer timer(Task::data);
  Interval found{};
  communicator_.collectively([&] {
    std::vector<AffineMap> faces;
    for (const Side& side : sides_)
      faces.push_back(AffineMap::identity(side.cell.map.shape.face()));
    found = find_extremes(faces, samples_per_axis_, times, [&](int face, const Point& xi, double time) {
      const auto& [cell, index, boundary] = sides_[face];
      const MeshCell::SidePoint point = cell.on_side(index, xi);
      return field_value(field_, *field_.boundaries[boundary].value, {point.position, time, point.normal},
                         cell.map.shape.dimension);
    });
  });
  offered_ = over_ranks(found);
  interval_ = hull(interval_, offered_);
}

}  // namespace atwood
