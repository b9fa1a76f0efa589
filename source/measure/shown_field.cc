#include "atwood/measure/shown_field.h"

namespace atwood {

ShownField::ShownField(const DiscreteSolution& solution, int field)
    : space_(solution.space),
      state_(solution.state),
      transform_(space_.element().polynomials(space_.element().degree).cell),
      field_(field),
      lowest_(solution.model.ranges.bounds[field][0]),
      highest_(solution.model.ranges.bounds[field][1]),
      values_(space_.element().cell_quadrature.size()) {}

Simd ShownField::clip(Simd value) const {
  where(value < lowest_, value) = lowest_;
  where(value > highest_, value) = highest_;
  return value;
}

const Simd* ShownField::modes(int batch) {
  // The moments of an unresolved front ring. More iterations would fit that too, and show it as specks.
  constexpr int n_iterations = 2;
  const Simd* moments = state_.cells(batch) + space_.layout().cell_field(field_).first;
  fit_.assign(moments, moments + transform_.n_modes());
  if (!find_excess())
    return moments;
  // What clipping takes from the moments is given back to the polynomial.
  for (int iteration = 0; iteration < n_iterations; ++iteration) {
    transform_.project(values_.data(), fit_.data());
    for (std::size_t i = 0; i < fit_.size(); ++i)
      fit_[i] += moments[i];
    find_excess();
  }
  restore_mean(space_.batch(batch), clip(space_.batch(batch).mean(moments)));
  return fit_.data();
}

bool ShownField::find_excess() {
  transform_.evaluate(fit_.data(), values_.data());
  bool has_excess = false;
  for (Simd& value : values_) {
    value -= clip(value);
    has_excess |= any_of(value != 0);
  }
  return has_excess;
}

void ShownField::restore_mean(const Batch& batch, const Simd& mean) {
  constexpr int n_bisections = 52;
  std::vector<Simd> weights;
  for (int q = 0; q < static_cast<int>(values_.size()); ++q)
    weights.push_back(batch.weight(space_.element().cell_quadrature, q));
  transform_.evaluate(fit_.data(), values_.data());
  Simd low = mean - values_[0], high = low;
  Simd excess = 0;
  for (const Simd& value : values_) {
    low = min(low, mean - value);
    high = max(high, mean - value);
    excess += abs(value - clip(value));
  }
  for (int bisection = 0; bisection < n_bisections; ++bisection) {
    const Simd shift = 0.5 * (low + high);
    Simd surplus = 0;
    for (std::size_t q = 0; q < values_.size(); ++q)
      surplus += weights[q] * (clip(values_[q] + shift) - mean);
    where(surplus > 0, high) = shift;
    where(!(surplus > 0), low) = shift;
  }
  where(excess > 0, fit_[0]) += 0.5 * (low + high);
  const Simd shifted = fit_[0];
  batch.set_mean(mean, fit_.data());
  where(excess > 0, fit_[0]) = shifted;
  // A cell whose mean is at a bound is full, between the quadrature points too.
  const auto is_full = mean <= lowest_ || mean >= highest_;
  for (std::size_t i = 0; i < fit_.size(); ++i)
    where(is_full, fit_[i]) = i == 0 ? mean : 0;
}

}  // namespace atwood
