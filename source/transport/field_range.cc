#include "atwood/transport/field_range.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/hho/checked_values.h"

namespace atwood {

FieldRange::FieldRange(const Discretization& discretization, TransportedField field, int index,
                       const InitialState& initial)
    : communicator_(discretization.communicator()),
      field_(std::move(field)),
      samples_per_axis_(discretization.element().degree + 3) {
  const Mesh& mesh = discretization.mesh();
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < mesh.shape().n_faces(); ++f)
      if (const int boundary = mesh.faces()[cell.faces[f]].boundary;
          boundary != Mesh::interior && field_.boundaries[boundary].value) {
        sides_.push_back({cell, f, boundary});
      }
  for (const FieldCondition& condition : field_.boundaries)
    depends_on_time_ |= condition.value && condition.value->depends_on_time();

  const auto& numbers = initial.numbers;
  const bool is_given = numbers.count("lowest " + field_.name) > 0;
  if (!is_given || initial.keeps_expressions)
    search_cells(discretization, is_given || field_.is_derived ? -1 : index, initial.state);
  if (is_given && field_.is_derived && !initial.is_resumed) {
    field_.uniform_value.reset();
  } else if (is_given) {
    const bool goes_on_unbounded =
        initial.is_resumed && field_.is_open_ended() && numbers.count("lowest mean " + field_.name) > 0;
    const std::string name = (goes_on_unbounded ? "mean " : "") + field_.name;
    const Interval given{numbers.at("lowest " + name), numbers.at("highest " + name)};
    const bool is_own_past = initial.is_resumed && initial.keeps_expressions;
    const bool was_unbounded = numbers.count("lowest mean " + field_.name) > 0;
    if (is_own_past && !was_unbounded && is_uniform() &&
        given != Interval{*field_.uniform_value, *field_.uniform_value})
      throw InputError(concatenate("The checkpoint holds a ", field_.name, " from ", given[0], " to ",
                                   given[1], ", but this case has the uniform ", field_.name, " ",
                                   *field_.uniform_value,
                                   ". Resume it with its own initial and inflow values."));
    include(given);
    if (const auto saved = numbers.find("uniform initial " + field_.name);
        !is_own_past && saved != numbers.end())
      field_.uniform_value = saved->second;
    else if (!is_own_past)
      field_.uniform_value = interval_[0] == interval_[1] ? std::optional(interval_[0]) : std::nullopt;
  }
  search_boundaries({0, 0});
}

/// With an index, the state is the expression's projection.
void FieldRange::search_cells(const Discretization& discretization, int index, const State& state) {
  const Mesh& mesh = discretization.mesh();
  const std::vector<AffineMap> cells(mesh.cells().size(), AffineMap::identity(mesh.shape()));
  Interval found{};
  communicator_.collectively([&] {
    found = find_extremes(cells, samples_per_axis_, {0, 0}, [&](int cell, const Point& xi, double) {
      return field_value(field_, field_.initial, {mesh.cells()[cell].position_of(xi)}, mesh.dimension());
    });
  });
  // The projection's quadrature may have met a feature that the search has missed.
  const double round_off = round_off_of(found);
  for (int b = 0; index >= 0 && !field_.uniform_value && b < discretization.n_batches(); ++b) {
    const Simd means =
        discretization.batch(b).mean(state.cells(b) + discretization.layout().cell_field(index).first);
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

void FieldRange::include_means(const Discretization& discretization, int index, const State& state) {
  Interval found = interval_;
  for (int b = 0; b < discretization.n_batches(); ++b) {
    const Simd means =
        discretization.batch(b).mean(state.cells(b) + discretization.layout().cell_field(index).first);
    found = {std::min(found[0], hmin(means)), std::max(found[1], hmax(means))};
  }
  include(found);
}

void FieldRange::save(std::map<std::string, double>& numbers) const {
  numbers["lowest " + field_.name] = interval_[0];
  numbers["highest " + field_.name] = interval_[1];
  if (field_.is_open_ended()) {
    numbers["lowest mean " + field_.name] = interval_[0];
    numbers["highest mean " + field_.name] = interval_[1];
  }
  if (field_.uniform_value)
    numbers["uniform initial " + field_.name] = *field_.uniform_value;
}

void FieldRange::widen(Interval times) {
  if (depends_on_time_)
    search_boundaries(times);
}

void FieldRange::include(Interval values) {
  interval_ = {communicator_.min(std::min(interval_[0], values[0])),
               communicator_.max(std::max(interval_[1], values[1]))};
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
  include(found);
}

}  // namespace atwood
