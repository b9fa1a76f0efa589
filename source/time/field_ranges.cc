#include "atwood/time/field_ranges.h"

#include "atwood/base/format.h"
#include "atwood/hho/equation_of_state.h"

namespace atwood {
namespace {

constexpr Interval unbounded{-std::numeric_limits<double>::infinity(),
                             std::numeric_limits<double>::infinity()};

}  // namespace

FieldRanges::FieldRanges(Discretization& discretization, const Problem& problem, const SchemeSettings& scheme,
                         InitialState& initial)
    : discretization_(discretization), problem_(problem), scheme_(scheme) {
  for (const TransportedField& field : problem.transported()) {
    const int index = static_cast<int>(ranges_.size());
    Formulation::Field& traits = discretization.formulation().fields[index];
    traits.is_uniform = ranges_.emplace_back(discretization, field, index, initial).is_uniform();
    traits.diffuses = !field.diffusivity.is_zero();
    traits.has_source = !field.source.is_zero();
    traits.is_derived = field.is_derived;
    traits.is_open_ended = field.is_open_ended();
  }
  formulate();
  if (problem.fluid.density)
    EquationOfState(discretization, problem)
        .apply(initial.numbers.count("time") > 0 ? initial.numbers.at("time") : 0, initial.state);
  take_in(initial.state);
  check_bounds();
}

std::vector<TransportedField> FieldRanges::fields() const {
  std::vector<TransportedField> result;
  for (const FieldRange& range : ranges_)
    result.push_back(range.field());
  return result;
}

Interval FieldRanges::bounds(int field) const {
  const Interval& data = ranges_[field].interval();
  if (ranges_[field].field().is_open_ended())
    return unbounded;
  return field > 0
             ? data
             : Interval{scheme_.lowest_density.value_or(data[0]), scheme_.highest_density.value_or(data[1])};
}

Interval FieldRanges::derived_bounds() const {
  const Expression& law = problem_.fluid.density.value();
  if (law.depends_on_position() || law.depends_on_time())
    return unbounded;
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
      return unbounded;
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

void FieldRanges::take_in_inflow(Interval times) {
  for (FieldRange& range : ranges_)
    range.widen(times);
  check_bounds();
  formulate();
}

void FieldRanges::take_in(const State& state) {
  for (int field = 0; field < static_cast<int>(ranges_.size()); ++field)
    if (ranges_[field].field().is_open_ended())
      ranges_[field].include_means(discretization_, field, state);
  formulate();
}

void FieldRanges::save(std::map<std::string, double>& numbers) const {
  for (const FieldRange& range : ranges_)
    range.save(numbers);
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
  if (bounds(0)[0] > lowest * (1 + 1e-12))
    scheme_.section.refuse("lowest density", data);
  if (bounds(0)[1] < highest * (1 - 1e-12))
    scheme_.section.refuse("highest density", data);
}

void FieldRanges::formulate() {
  Formulation& formulation = discretization_.formulation();
  const auto [lowest, highest] = formulation.density_range = ranges_[0].interval();
  formulation.tracer_ranges.clear();
  formulation.scales.tracers.clear();
  for (auto range = ranges_.begin() + 1; range != ranges_.end(); ++range) {
    const Interval& values = formulation.tracer_ranges.emplace_back(range->interval());
    const double size = std::max(-values[0], values[1]);
    // Less, as in the tail of a pulse, would underflow in the norms.
    formulation.scales.tracers.push_back(size > 1e-100 ? size : 1);
  }
  for (int field = 0; scheme_.limits_density && field < static_cast<int>(ranges_.size()); ++field)
    formulation.fields[field].bounds =
        formulation.fields[field].is_derived ? derived_bounds() : bounds(field);

  // The paper's form is sound up to here; its own cases reach a ratio of seven.
  constexpr double largest_mild_ratio = 10;
  const bool has_large_contrast = scheme_.limits_density && highest > largest_mild_ratio * lowest;
  using Inertia = SchemeSettings::Inertia;
  formulation.is_skew_symmetric = scheme_.inertia != Inertia::advective;
  if (formulation.reference_density)
    return;
  formulation.is_tempered =
      scheme_.inertia == Inertia::tempered || (scheme_.inertia == Inertia::automatic && has_large_contrast);
  // The stages may undershoot, and at a mild ratio the polynomials do for good. Lifting them disturbs even a
  // uniform stream, so there the floor is lower.
  if (scheme_.limits_density || formulation.is_tempered)
    formulation.lowest_density =
        lowest / (formulation.is_tempered || formulation.has_strong_contrast() ? 2 : 20);
}

}  // namespace atwood
