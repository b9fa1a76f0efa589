#include "atwood/bounds/comparison.h"

#include <cmath>

namespace atwood {

namespace {

/// Euler's method overestimates by about one part in this many of a step's change.
constexpr int n_substeps = 32;
/// A bound that has not settled after so many doublings or halvings is given up.
constexpr int most_tries = 12;

double sign_of(int side) {
  return side == 0 ? -1 : 1;
}

}  // namespace

Comparison::Comparison(std::vector<Field> fields, const Expression* equation_of_state,
                       ArgumentRanges surroundings)
    : fields_(std::move(fields)),
      equation_of_state_(equation_of_state),
      arguments_(std::move(surroundings)) {}

Comparison::Reach Comparison::follow(const Interval& times, double duration) {
  for (Field& field : fields_)
    enclosure_.push_back(field.bounds = hull(field.bounds, field.offered));
  arguments_.time = times;
  discount_distant_fluxes(duration);

  Reach reach{enclosure_, enclosure_};
  substep_ = duration / n_substeps;
  const double spacing = (times[1] - times[0]) / n_substeps;
  for (int i = 0; i < n_substeps && duration > 0; ++i) {
    arguments_.time = {times[0] + i * spacing, std::min(times[0] + (i + 1) * spacing, times[1])};
    enclose_substep();
    for (int f = 0; f < static_cast<int>(fields_.size()); ++f) {
      reach.on_the_way[f] = hull(reach.on_the_way[f], enclosure_[f]);
      reach.at_end[f] = hull({-retreat(f, 0), retreat(f, 1)}, fields_[f].offered);
    }
    for (std::size_t f = 0; f < fields_.size(); ++f)
      fields_[f].bounds = reach.at_end[f];
  }
  return reach;
}

// A flux must first bring the fluid at its wall to a bound, before it can move that.
void Comparison::discount_distant_fluxes(double duration) {
  for (int f = 0; f < static_cast<int>(fields_.size()); ++f) {
    Field& field = fields_[f];
    const Interval source = source_of(f, field.bounds);
    for (const int side : {0, 1}) {
      const double gap = sign_of(side) * (field.bounds[side] - field.at_fluxes[side]) -
                         duration * std::max(-source[0], source[1]);
      if (gap > 0 && field.flux_rates[side] != 0)
        field.flux_rates[side] =
            sign_of(side) * std::max(0., std::abs(field.flux_rates[side]) - gap / duration);
    }
  }
}

// Picard's iteration, since each field's source may depend on the others.
void Comparison::enclose_substep() {
  for (std::size_t f = 0; f < fields_.size(); ++f)
    enclosure_[f] = fields_[f].bounds;
  for (int pass = 0, n_moved = 1; n_moved > 0; ++pass) {
    n_moved = 0;
    for (int f = 0; f < static_cast<int>(fields_.size()); ++f)
      for (const int side : {0, 1}) {
        const double sign = sign_of(side);
        const double known = sign * enclosure_[f][side];
        const double needed = std::isinf(known) ? known : farthest(f, side);
        if (needed <= known)
          continue;
        ++n_moved;
        // With a reserve that grows from pass to pass, a cycle of fields comes to an end.
        const double reserve = pass == 0 ? 0 : std::ldexp(needed - known, pass - 1);
        enclosure_[f][side] = sign * (pass < most_tries ? needed + reserve : all_numbers[1]);
      }
  }
}

double Comparison::farthest(int field, int side) {
  const double start = sign_of(side) * fields_[field].bounds[side];
  double rate = fastest_rise(field, side, {start, start});
  if (rate <= 0)
    return start;
  for (int attempt = 0; attempt < most_tries && std::isfinite(rate); ++attempt) {
    double limit = start + 2 * substep_ * rate;
    // The field cannot pass a value at which it does not rise.
    const bool has_barrier = fastest_rise(field, side, {limit, limit}) <= 0;
    for (double low = start, middle = (low + limit) / 2; has_barrier && low < middle && middle < limit;
         middle = (low + limit) / 2) {
      if (low < 0 && limit > 0)
        middle = 0;  // The commonest barrier, and the slowest to find by halving.
      (fastest_rise(field, side, {middle, middle}) <= 0 ? limit : low) = middle;
      if (limit - low <= std::numeric_limits<double>::epsilon() * std::abs(start))
        break;
    }
    rate = fastest_rise(field, side, {start, limit});
    if (has_barrier || start + substep_ * rate <= limit)
      return std::min(limit, start + substep_ * rate);
  }
  return all_numbers[1];
}

// The bound at the end of the substep.
double Comparison::retreat(int field, int side) {
  const double sign = sign_of(side);
  const double start = sign * fields_[field].bounds[side];
  const double outermost = sign * enclosure_[field][side];
  const double first_rate = std::isinf(outermost) ? 0 : fastest_rise(field, side, {start, start});
  if (!(first_rate < 0))
    return outermost;
  double stride = std::min(-substep_ * first_rate, start - sign * enclosure_[field][1 - side]);
  for (int attempt = 0; attempt < most_tries && std::isfinite(stride); ++attempt, stride /= 2)
    if (const double rate = fastest_rise(field, side, {start - stride, start}); rate < 0)
      return start - std::min(stride, -substep_ * rate);
  return start;
}

double Comparison::fastest_rise(int field, int side, const Interval& values) {
  const Interval source = source_of(field, side == 1 ? values : Interval{-values[1], -values[0]});
  return sign_of(side) * (source[side] + fields_[field].flux_rates[side]);
}

Interval Comparison::source_of(int field, const Interval& values) {
  const Expression& source = *fields_[field].source;
  arguments_.scalars.assign(enclosure_.begin() + 1, enclosure_.end());
  arguments_.density = enclosure_[0];
  (field == 0 ? arguments_.density : arguments_.scalars[field - 1]) = values;
  if (equation_of_state_ != nullptr && source.depends_on_density())
    arguments_.density = equation_of_state_->enclose(arguments_);
  return source.enclose(arguments_);
}

}  // namespace atwood
