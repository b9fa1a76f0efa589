#include "atwood/bounds/field_ranges.h"

#include "atwood/base/format.h"
#include "atwood/base/timers.h"

namespace atwood {

static bool has_moving_bounds(const FieldRange& range) {
  return range.field().is_open_ended() && !range.field().is_derived;
}

FieldRanges::FieldRanges(const Space& space, const Problem& problem, const SchemeSettings& scheme,
                         const Start& start)
    : space_(space), problem_(problem), scheme_(scheme) {
  for (const TransportedField& field : problem.transported())
    ranges_.emplace_back(space, problem, field, static_cast<int>(ranges_.size()), start);
  publish();
}

std::vector<FieldTraits> FieldRanges::traits() const {
  std::vector<FieldTraits> result;
  for (const FieldRange& range : ranges_) {
    FieldTraits& traits = result.emplace_back();
    traits.is_uniform = range.is_uniform();
    traits.diffuses = !range.field().diffusivity.is_zero();
    traits.has_source = !range.field().source.is_zero();
    traits.is_derived = range.field().is_derived;
    traits.is_open_ended = range.field().is_open_ended();
  }
  return result;
}

std::vector<TransportedField> FieldRanges::fields() const {
  std::vector<TransportedField> result;
  for (const FieldRange& range : ranges_)
    result.push_back(range.field());
  return result;
}

Interval FieldRanges::bounds(int field) const {
  const Interval& data = ranges_[field].bounds();
  return field > 0
             ? data
             : Interval{scheme_.lowest_density.value_or(data[0]), scheme_.highest_density.value_or(data[1])};
}

Interval FieldRanges::derived_bounds() const {
  const Expression& law = problem_.fluid.density.value();
  if (law.depends_on_position() || law.depends_on_time())
    return all_numbers;
  // The scalars that vary span a box.
  std::vector<double> scalars;
  std::vector<int> varying;
  AffineMap box{{0, false}, {}, {}};
  for (int field = 1; field < static_cast<int>(ranges_.size()); ++field) {
    const auto [lowest, highest] = bounds(field);
    scalars.push_back(lowest);
    if (!law.depends_on_scalar(field - 1) || lowest == highest)
      continue;
    if (!std::isfinite(highest) || varying.size() == box.axes.size())
      return all_numbers;
    box.axes[varying.size()][varying.size()] = highest - lowest;
    box.origin[varying.size()] = lowest;
    varying.push_back(field - 1);
  }
  box.shape.dimension = std::max(1, static_cast<int>(varying.size()));
  return find_extremes({box}, law.is_affine() ? 2 : 9, {0, 0}, [&](int, const Point& values, double) {
    for (std::size_t i = 0; i < varying.size(); ++i)
      scalars[varying[i]] = values[i];
    Expression::Arguments arguments;
    arguments.scalars = scalars.data();
    return law.survey(arguments)[0];
  });
}

void FieldRanges::begin_step(const State& state, Interval times, double duration, double speed) {
  take_in(state);
  for (FieldRange& range : ranges_)
    range.widen(times);
  check_bounds();

  if (std::any_of(ranges_.begin(), ranges_.end(), has_moving_bounds)) {
    const Timer timer(Task::limiter);
    const auto& [lower, upper] = space_.mesh().bounding_box();
    ArgumentRanges surroundings;
    for (int a = 0; a < 3; ++a)
      surroundings.position[a] = {lower[a], upper[a]};
    surroundings.time = times;
    surroundings.velocity = {-speed, speed};
    std::vector<Comparison::Field> fields;
    for (const FieldRange& range : ranges_)
      fields.push_back(range.describe(space_, static_cast<int>(fields.size()), state, surroundings));
    const std::optional<Expression>& law = problem_.fluid.density;
    reach_ = Comparison(fields, law ? &*law : nullptr, surroundings).follow(times, duration);
    // A step in pseudo-time does not follow the equations closely enough for a bound to retreat.
    if (times[0] == times[1])
      reach_->at_end = reach_->on_the_way;
  }
  publish();
}

void FieldRanges::end_step(const State& state) {
  if (!reach_)
    return;
  for (int field = 0; field < static_cast<int>(ranges_.size()); ++field)
    if (has_moving_bounds(ranges_[field]))
      ranges_[field].move_bounds(space_, field, state, reach_->at_end[field]);
  reach_.reset();
  take_in(state);
}

void FieldRanges::take_in(const State& state) {
  for (int field = 0; field < static_cast<int>(ranges_.size()); ++field)
    if (ranges_[field].field().is_open_ended())
      ranges_[field].include_means(space_, field, state);
  publish();
}

std::map<std::string, FieldMemory> FieldRanges::remember(const State& state) const {
  std::map<std::string, FieldMemory> memory;
  for (int field = 0; field < static_cast<int>(ranges_.size()); ++field)
    memory[ranges_[field].field().name] = ranges_[field].remember(space_, field, state);
  return memory;
}

void FieldRanges::check_bounds() const {
  for (const char* key : {"lowest density", "highest density"}) {
    if (!scheme_.limits_density && scheme_.section.is_set(key))
      scheme_.section.refuse(key, "it has no effect with `limiter = none`");
    if (ranges_[0].field().is_open_ended() && scheme_.section.is_set(key))
      scheme_.section.refuse(key, "it has no effect with an equation of state, or with a flux of density");
  }
  // Bounds that cut into the data would change the problem, and could not conserve its mass.
  const auto [lowest, highest] = ranges_[0].interval();
  const std::string data = concatenate("the initial and inflow densities range from ", lowest, " to ",
                                       highest, "; the bounds must include them");
  if (scheme_.lowest_density && *scheme_.lowest_density > lowest * (1 + 1e-12))
    scheme_.section.refuse("lowest density", data);
  if (scheme_.highest_density && *scheme_.highest_density < highest * (1 - 1e-12))
    scheme_.section.refuse("highest density", data);
}

void FieldRanges::publish() {
  values_.of_data.clear();
  values_.bounds.clear();
  values_.reach.clear();
  for (int field = 0; field < static_cast<int>(ranges_.size()); ++field) {
    values_.of_data.push_back(ranges_[field].interval());
    values_.reach.push_back(has_moving_bounds(ranges_[field]) && !scheme_.limits_density ? all_numbers
                            : reach_ ? reach_->on_the_way[field]
                                     : ranges_[field].bounds());
    values_.bounds.push_back(!scheme_.limits_density             ? all_numbers
                             : ranges_[field].field().is_derived ? derived_bounds()
                                                                 : bounds(field));
  }
  if (problem_.fluid.reference_density)
    return;

  const auto [lowest, highest] = ranges_[0].interval();
  constexpr double largest_weak_ratio = 4;
  values_.has_strong_contrast = highest > largest_weak_ratio * lowest;

  // The paper's form is sound up to here; its own cases reach a ratio of seven.
  constexpr double largest_mild_ratio = 10;
  const bool has_large_contrast = scheme_.limits_density && highest > largest_mild_ratio * lowest;
  using Inertia = SchemeSettings::Inertia;
  values_.is_tempered =
      scheme_.inertia == Inertia::tempered || (scheme_.inertia == Inertia::automatic && has_large_contrast);

  // The stages may undershoot, and at a mild ratio the polynomials do for good. Lifting them disturbs even a
  // uniform stream, so there the floor is lower.
  if (scheme_.limits_density || values_.is_tempered)
    values_.lowest_density = lowest / (values_.is_tempered || values_.has_strong_contrast ? 2 : 20);
}

}  // namespace atwood
