#include <limits>

#include "atwood/implicit/allowance.h"

namespace atwood {
namespace {

/// The part of each field's size that the flow can move.
PerField movable(const Model& model, const PerField& size) {
  PerField result = field_contrasts(model);
  for (std::size_t i = 0; i < size.size(); ++i)
    result[i] = i == 0 ? size[i] : std::min(size[i], result[i]);
  return result;
}

/// A flux through the boundary reaches the faces before the cells.
PerField with_faces(const CellMeasures& flow, PerField size) {
  const Space& space = flow.space;
  for (int field = 0; field < space.layout().n_transported(); ++field) {
    if (!flow.model.traits(field).diffuses || !flow.model.traits(field).is_open_ended)
      continue;
    for (int face = 0; face < space.mesh().n_owned_faces(); ++face)
      size[1 + field] =
          std::max(size[1 + field], std::abs(flow.state.face(face)[space.layout().face_field(field).first]));
    size[1 + field] = space.communicator().max(size[1 + field]);
  }
  return size;
}

PerField allowed_error(const CellMeasures& flow, double step, const Accuracy& accuracy, const PerField& size,
                       const PerField& change) {
  const double length = flow.model.scales.length;
  PerField crossed(std::min(1., step * size[0] / length), size.size());
  for (int i = 1; i < static_cast<int>(size.size()); ++i)
    crossed[i] = std::min(1., crossed[i] + step * flow.data.least_diffusivity(i - 1) / (length * length));

  const PerField measure = movable(flow.model, size);
  PerField allowed = accuracy.of_change * change + accuracy.of_state * crossed * measure;
  // A stage that resolves a wave changes it by a third of its amplitude at most.
  for (std::size_t i = 0; accuracy.ceiling && i < allowed.size(); ++i)
    if (measure[i] > 0)
      allowed[i] = std::min(allowed[i], *accuracy.ceiling * moving_part(measure[i], 3 * change[i]));
  // A source passes on the errors of its arguments, so a field cannot be solved more closely than those
  // allow.
  const PerField own = allowed;
  for (std::size_t i = 1; accuracy.ceiling && i < own.size(); ++i) {
    const std::vector<double>& gains = flow.linearization.sources[i - 1].gains;
    for (std::size_t j = 0; j < gains.size(); ++j)
      allowed[i] += j == i ? 0 : own[j] * gains[j] / (1 / step + gains[i]);
  }
  return allowed;
}

}  // namespace

double speed_of(const CellMeasures& flow, const PerField& size) {
  return std::max(size[0], flow.data.largest_speed());
}

RoundOff estimate_round_off(const CellMeasures& flow, double step, const PerField& size) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  constexpr double operations = 10;
  // A pressure that has run wild must not excuse any error.
  constexpr double largest_share = 1e-7;

  const FlowScales& scales = flow.model.scales;
  const double speed = speed_of(flow, size);

  // Diffusion undoes what the velocity's round-off does to a field.
  PerField memory(step, size.size());
  for (int i = 1; i < static_cast<int>(size.size()); ++i)
    memory[i] /= 1 + step * flow.data.least_diffusivity(i - 1) * std::pow(M_PI / scales.length, 2);

  const auto estimate = [&](double hidden_pressure) {
    PerField result = operations * epsilon * (with_faces(flow, size) + epsilon * field_scales(flow.model));
    const double noise =
        epsilon * (speed + epsilon * scales.velocity) + flow.pressure_noise(1 / step, hidden_pressure);
    const double velocity = std::min(operations * noise, largest_share * std::max(scales.velocity, speed));
    result += velocity / scales.length * memory * movable(flow.model, size);
    result[0] = velocity;

    // A source passes on the round-off of its arguments.
    const PerField own = result;
    for (std::size_t i = 1; i < own.size(); ++i) {
      const std::vector<double>& gains = flow.linearization.sources[i - 1].gains;
      for (std::size_t j = 0; j < gains.size(); ++j)
        result[i] += own[j] * gains[j] * memory[i] / (1 + gains[i] * memory[i]);
    }
    return result;
  };
  const double hidden_pressure = flow.model.ambient.largest_on_openings;
  const PerField of_update = estimate(0);
  return {of_update, hidden_pressure > 0 ? estimate(hidden_pressure) : of_update};
}

Allowance measure_allowance(const CellMeasures& flow, double step, const Accuracy& accuracy,
                            const PerField& size, const PerField& change) {
  const RoundOff round_off = estimate_round_off(flow, step, size);
  PerField speed(std::numeric_limits<double>::infinity(), size.size());
  speed[0] = speed_of(flow, size);
  return {allowed_error(flow, step, accuracy, size, change) + round_off.of_update, round_off, speed,
          speed + flow.model.scales.velocity};
}
}  // namespace atwood
