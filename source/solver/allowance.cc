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

/// A flux through the boundary reaches the faces before the cells.
PerField with_faces(const Discretization& discretization, const State& state, PerField size) {
  for (int field = 0; field < discretization.layout().n_transported(); ++field) {
    const Formulation::Field& traits = discretization.formulation().fields[field];
    if (!traits.diffuses || !traits.is_open_ended)
      continue;
    for (int face = 0; face < discretization.mesh().n_owned_faces(); ++face)
      size[1 + field] = std::max(size[1 + field],
                                 std::abs(state.face(face)[discretization.layout().face_field(field).first]));
    size[1 + field] = discretization.communicator().max(size[1 + field]);
  }
  return size;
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
  // Diffusion undoes what the velocity's round-off does to a field.
  PerField memory(stage.step, size.size());
  for (std::size_t i = 1; i < size.size(); ++i)
    memory[i] /=
        1 + stage.step * formulation.fields[i - 1].least_diffusivity * std::pow(M_PI / scales.length, 2);
  const auto estimate = [&](double hidden_pressure) {
    PerField result = operations * epsilon *
                      (with_faces(discretization, state, size) + epsilon * field_scales(discretization));
    const double velocity =
        std::min(operations * (epsilon * (speed + epsilon * scales.velocity) +
                               pressure_noise(discretization, state, 1 / stage.step, hidden_pressure)),
                 largest_share * std::max(scales.velocity, speed));
    result += velocity / scales.length * memory * movable(discretization, size);
    result[0] = velocity;
    // A source passes on the round-off of its arguments.
    const PerField own = result;
    for (std::size_t i = 1; i < own.size(); ++i) {
      const std::vector<double>& gains = formulation.fields[i - 1].source_gains;
      for (std::size_t j = 0; j < gains.size(); ++j)
        result[i] += own[j] * gains[j] * memory[i] / (1 + gains[i] * memory[i]);
    }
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
    crossed[i] = std::min(1., crossed[i] + stage.step * form.fields[i - 1].least_diffusivity /
                                               (form.scales.length * form.scales.length));
  const PerField measure = movable(discretization, size);
  PerField allowed = accuracy.of_change * change + accuracy.of_state * crossed * measure;
  for (std::size_t i = 0; i < allowed.size(); ++i)
    if (measure[i] > 0)
      allowed[i] = std::min(allowed[i], accuracy.ceiling * measure[i]);
  return allowed;
}

}  // namespace atwood
