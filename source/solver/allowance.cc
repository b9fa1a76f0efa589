#include "atwood/solver/allowance.h"

#include <limits>

#include "atwood/solver/cell_measures.h"

namespace atwood {
namespace {

/// The part of each field's size that the flow can move.
PerField movable(const Discretization& discretization, const PerField& size) {
  PerField result = field_contrasts(discretization);
  for (std::size_t i = 0; i < size.size(); ++i)
    result[i] = i == 0 ? size[i] : std::min(size[i], result[i]);
  return result;
}

}  // namespace

RoundOff::RoundOff(const Discretization& discretization, const Stage& stage, const State& state,
                   const PerField& size, double boundary_speed)
    : speed(std::max(size[0], boundary_speed)) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  constexpr double operations = 10;
  // A pressure that has run wild must not excuse any error.
  constexpr double largest_share = 1e-7;
  const Formulation& formulation = discretization.formulation();
  const Scales& scales = formulation.scales;
  const auto estimate = [&](double hidden_pressure) {
    PerField result = operations * epsilon * (size + epsilon * field_scales(discretization));
    const double velocity =
        std::min(operations * (epsilon * (speed + epsilon * scales.velocity) +
                               pressure_noise(discretization, state, 1 / stage.step, hidden_pressure)),
                 largest_share * std::max(scales.velocity, speed));
    result += velocity * stage.step / scales.length * movable(discretization, size);
    result[0] = velocity;
    return result;
  };
  const double hidden_pressure = formulation.ambient.largest_on_openings;
  of_update = estimate(0);
  of_solution = hidden_pressure > 0 ? estimate(hidden_pressure) : of_update;
}

PerField allowed_error(const Discretization& discretization, const Stage& stage, const Accuracy& accuracy,
                       const PerField& size, const PerField& change) {
  const Formulation& form = discretization.formulation();
  PerField crossed(std::min(1., stage.step * size[0] / form.scales.length), size.size());
  for (std::size_t i = 1; i < size.size(); ++i)
    crossed[i] = std::min(1., crossed[i] + stage.step * form.fields[i - 1].least_diffusivity / (form.scales.length * form.scales.length));
  const PerField measure = movable(discretization, size);
  PerField allowed = accuracy.of_change * change + accuracy.of_state * crossed * measure;
  for (std::size_t i = 0; i < allowed.size(); ++i)
    if (measure[i] > 0)
      allowed[i] = std::min(allowed[i], accuracy.ceiling * measure[i]);
  return allowed;
}

}  // namespace atwood
