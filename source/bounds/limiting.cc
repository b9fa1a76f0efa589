#include "atwood/bounds/limiting.h"

namespace atwood {
Limiting::Limiting(const Space& space, const Model& model, const Problem& problem, const FieldRanges& ranges,
                   EquationOfState& equation_of_state)
    : space_(space),
      model_(model),
      problem_(problem),
      ranges_(ranges),
      equation_of_state_(equation_of_state),
      sampler_(space.element(), false) {
  for (int field = 0; model.options.has_limiter && !limiter_ && field < space.layout().n_transported();
       ++field)
    if (has_bounds(field))
      limiter_.emplace(space);
}

bool Limiting::has_bounds(int field) const {
  return model_.traits(field).is_solved_for();
}

bool Limiting::needs_bounded_polynomials(int field) const {
  // A linear fit to a front undershoots by more, and would reach the inertia's floor sooner.
  const bool undershoots = space_.element().degree == 1 && !model_.options.reference_density &&
                           model_.range(0)[1] > 2 * model_.range(0)[0];
  return (model_.ranges.has_strong_contrast || undershoots) && problem_.is_in_density(field);
}

// A jump undershoots by more than the inertia can bear, even at a mild ratio.
bool Limiting::is_near_floor(const State& state) {
  Simd least = model_.range(0)[0];
  for (int b = 0; !model_.options.reference_density && b < space_.n_batches(); ++b)
    least = min(least, sampler_.range(state.cells(b) + space_.layout().cell_density.first)[0]);
  return space_.communicator().min(hmin(least)) < 3 * model_.ranges.lowest_density;
}

double Limiting::range_of(int field) const {
  constexpr double least_share = 1e-6;  // Of the field's size.
  return model_.range(field)[1] - model_.range(field)[0] + least_share * model_.scale(field);
}

std::vector<Simd> Limiting::means_of(const State& state, int field) const {
  std::vector<Simd> means;
  for (int b = 0; has_bounds(field) && b < space_.n_batches(); ++b)
    means.push_back(space_.batch(b).mean(state.cells(b) + space_.layout().cell_field(field).first));
  return means;
}

void Limiting::note_repairs(const std::vector<std::vector<Simd>>& before, const State& after) {
  repairs_.assign(before.size(), {});
  for (int field = 0; field < static_cast<int>(before.size()); ++field) {
    if (!has_bounds(field))
      continue;
    const std::vector<Simd> limited = means_of(after, field);
    Simd lowest = no_numbers[0], highest = no_numbers[1], moved = 0;
    for (int b = 0; b < space_.n_batches(); ++b) {
      lowest = min(lowest, before[field][b]);
      highest = max(highest, before[field][b]);
      moved += space_.batch(b).is_cell * space_.batch(b).true_volume * abs(limited[b] - before[field][b]);
    }
    Interval largest{-hmin(lowest), hmax(highest)};
    space_.communicator().max(largest.data(), largest.size());
    const Interval bounds = ranges_.bounds(field);
    repairs_[field] = {{-largest[0], largest[1]},
                       range_of(field),
                       std::max({0., largest[0] + bounds[0], largest[1] - bounds[1]}),
                       space_.communicator().sum(reduce(moved)) / space_.volume()};
  }
}

double Limiting::apply(double time, State& state) {
  std::vector<std::vector<Simd>> before(space_.layout().n_transported());
  for (int field = 0; field < space_.layout().n_transported(); ++field)
    before[field] = means_of(state, field);
  const double change = limiter_ ? limit(state) : 0;
  note_repairs(before, state);
  if (limiter_)
    equation_of_state_.apply(time, state);
  show(time, state);
  return change;
}

double Limiting::limit(State& state) {
  // Of the range. Mass that is moved after every step mixes the fluids, and most overshoots go back by
  // themselves.
  constexpr double slack = 0.05;

  const std::vector<FieldTraits>& fields = model_.options.fields;
  if (std::any_of(fields.begin(), fields.end(), [](const FieldTraits& field) { return field.diffuses; }))
    unlimited_ = state;

  const bool nears_floor = is_near_floor(state);
  double largest = 0;
  for (int field = 0; field < space_.layout().n_transported(); ++field) {
    if (!has_bounds(field))
      continue;
    const auto [lowest, highest] = model_.range(field);
    const Interval bounds = ranges_.bounds(field);
    const Interval wider{std::min(bounds[0], lowest - slack * (highest - lowest)),
                         std::max(bounds[1], highest + slack * (highest - lowest))};
    // What is advected with the density is limited with it, and so stays the same function of it.
    const bool follows_density = problem_.is_in_density(field) || !fields[field].diffuses;
    const double change = needs_bounded_polynomials(field) || (nears_floor && follows_density)
                              ? limiter_->apply(bounds, state, field)
                              : limiter_->apply_to_means(wider, state, field);
    largest = std::max(largest, change / range_of(field));
  }
  return largest;
}

void Limiting::show(double time, const State& state) {
  if (!limiter_)
    return;
  shown_ = state;
  for (int field = 0; field < space_.layout().n_transported(); ++field)
    if (has_bounds(field) && !needs_bounded_polynomials(field))
      limiter_->apply_to_means(ranges_.bounds(field), *shown_, field);
  equation_of_state_.apply(time, *shown_);
}
}  // namespace atwood
