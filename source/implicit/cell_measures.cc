#include "atwood/implicit/cell_measures.h"

#include <limits>

namespace atwood {
namespace {

Simd thickness(const Batch& batch) {
  Simd largest = 0;
  for (const Batch::Face& face : batch.faces)
    largest = max(largest, face.side_per_volume);
  return 1 / largest;
}

/// That of the inertia.
Simd mean_density(const Space& space, const Model& model, const State& state, int batch) {
  if (const std::optional<double>& reference = model.options.reference_density)
    return *reference;
  return max(state.cells(batch)[space.layout().cell_density.first], Simd(model.range(0)[0]));
}

Simd on_face(const State& state, const Batch::Face& face, int entry) {
  return Simd([&](auto lane) { return state.face(face.indices[lane])[entry]; });
}

template <typename Function>
double largest(const Space& space, const Function& values) {
  Simd result = 0;
  for (int b = 0; b < space.n_batches(); ++b)
    result = max(result, values(b, space.batch(b)));
  return space.communicator().max(hmax(result));
}

}  // namespace

double courant_rate(const Space& space, const State& state) {
  const Layout& layout = space.layout();
  return largest(space, [&](int, const Batch& batch) {
    Simd crossing = 0;
    for (const Batch::Face& face : batch.faces) {
      Simd speed = 0;
      for (int a = 0; a < layout.dimension; ++a)
        speed += face.normal[a] * on_face(state, face, layout.face_velocity[0] + a);
      crossing += face.area * abs(speed);
    }
    return crossing / (2 * batch.volume);
  });
}

bool has_motion(const Space& space, const State& state) {
  bool moves = false;
  for (int b = 0; b < space.n_batches() && !moves; ++b)
    moves = std::any_of(state.cells(b), state.cells(b) + space.layout().cell_velocity.size,
                        [](const Simd& value) { return any_of(value != 0); });
  return space.communicator().any(moves);
}

double CellMeasures::viscous_rate() const {
  return largest(space, [&](int b, const Batch& batch) {
    return data.viscosity(batch).largest /
           (mean_density(space, model, state, b) * thickness(batch) * thickness(batch));
  });
}

double CellMeasures::diffusive_rate(const Selection& fields) const {
  return largest(space, [&](int, const Batch& batch) {
    Simd diffusivity = 0;
    for (int field = fields.first_field; field < space.layout().end_field(fields); ++field)
      diffusivity = max(diffusivity, data.diffusivity(field, batch).largest);
    return diffusivity / (thickness(batch) * thickness(batch));
  });
}

double CellMeasures::damping_rate() const {
  return largest(space, [&](int b, const Batch& batch) {
    const Simd square = thickness(batch) * thickness(batch);
    Simd rate = (data.viscosity(batch).largest / square + linearization.force.damping[b]) /
                mean_density(space, model, state, b);
    for (int field = 0; field < space.layout().n_transported(); ++field)
      rate = max(rate,
                 data.diffusivity(field, batch).largest / square + linearization.sources[field].damping[b]);
    return rate;
  });
}

double CellMeasures::coupling_strength(const Selection& fields, double step) const {
  const Layout& layout = space.layout();
  const std::vector<double>& force_gains = linearization.force.gains;
  return largest(space, [&](int b, const Batch& batch) {
    Simd stiffness = 0;
    for (int field = fields.first_field; field < layout.end_field(fields); ++field) {
      const Simd density_slope = field == 0 ? 1 : abs(linearization.density_slopes[field][b]);
      const Simd force =
          norm(model.options.gravity) * density_slope + (force_gains.empty() ? 0 : force_gains[1 + field]);
      const std::vector<double>& source_gains = linearization.sources[field].gains;
      Simd gradient = source_gains.empty() ? 0 : source_gains[0];
      for (const Batch::Face& face : batch.faces)
        gradient += face.area / batch.volume *
                    abs(on_face(state, face, layout.face_field(field).first) -
                        state.cells(b)[layout.cell_field(field).first]);
      stiffness += force * gradient;
    }
    // Viscosity slows the largest eddies least, and those of the domain's size by about this.
    const double wavenumber = 2 * M_PI / model.scales.length;
    return stiffness * step /
           (mean_density(space, model, state, b) / step +
            data.viscosity(batch).largest * wavenumber * wavenumber + linearization.force.damping[b]);
  });
}

double CellMeasures::least_kinematic_viscosity() const {
  return 1 / largest(space, [&](int b, const Batch& batch) {
           return mean_density(space, model, state, b) / data.viscosity(batch).largest;
         });
}

double face_velocity_distance(const Space& space, const State& a, const State& b) {
  const Layout& layout = space.layout();
  double sum = 0;
  for (int face = 0; face < space.mesh().n_owned_faces(); ++face)
    for (const int first : {layout.face_velocity.front(), layout.face_velocity.back()})
      for (int i = first; i < first + layout.dimension; ++i)
        sum += (a.face(face)[i] - b.face(face)[i]) * (a.face(face)[i] - b.face(face)[i]);
  return std::sqrt(space.communicator().sum(sum) / static_cast<double>(space.mesh().n_global_faces()));
}

double CellMeasures::cell_reynolds_number() const {
  const Layout& layout = space.layout();
  return largest(space, [&](int b, const Batch& batch) {
    Simd result = 0;
    for (const Batch::Face& face : batch.faces)
      for (int a = 0; a < layout.dimension; ++a)
        result = max(result, abs(on_face(state, face, layout.face_velocity[0] + a)) * face.penalty_length);
    return result * mean_density(space, model, state, b) / (layout.n_faces * data.viscosity(batch).largest);
  });
}

double CellMeasures::pressure_noise(double rate_shift, double hidden_pressure) const {
  const std::vector<double>& force_gains = linearization.force.gains;
  double force = norm(state.driving_force);
  for (std::size_t i = 1; i < force_gains.size(); ++i)
    force += force_gains[i] * model.scale(static_cast<int>(i) - 1);
  Simd sum = 0;
  for (int b = 0; b < space.n_batches(); ++b) {
    const Batch& batch = space.batch(b);
    const Simd height = thickness(batch);
    const Simd mass = mean_density(space, model, state, b) * height;
    const Simd pressure = abs(on_face(state, batch.faces[0], space.layout().face_pressure[0])) +
                          norm(model.options.gravity) * mass + force * height + hidden_pressure;
    // In a thin hypercube it pushes across the cell, where the fluid can hardly go.
    const Simd width = batch.volume / height / (space.mesh().dimension() == 3 ? batch.diameter : 1);
    const Simd share =
        space.mesh().shape().is_simplex ? 1 : min(max(2 * height / width, Simd(0.05)), Simd(1));
    const Simd velocity = share * pressure /
                          (mass * rate_shift + linearization.force.damping[b] * height +
                           data.viscosity(batch).largest / model.scales.length);
    sum += batch.is_cell * batch.volume * velocity * velocity;
  }
  return std::numeric_limits<double>::epsilon() *
         std::sqrt(space.communicator().sum(reduce(sum)) / space.volume());
}

double energy_norm(const Space& space, const Model& model, const State& velocity, const State& state) {
  std::array<double, 2> sums{};
  for (int b = 0; b < space.n_batches(); ++b) {
    Simd square = 0;
    const Simd* weighted = space.weighted_velocity(b, velocity);
    for (int i = 0; i < space.layout().cell_velocity.size; ++i)
      square += weighted[i] * velocity.cells(b)[i];
    const Simd weight = space.batch(b).is_cell * space.batch(b).volume * mean_density(space, model, state, b);
    sums[0] += reduce(weight * square);
    sums[1] += reduce(weight);
  }
  space.communicator().sum(sums.data(), sums.size());
  return std::sqrt(sums[0] / sums[1]);
}

std::vector<SchurModel> CellMeasures::schur_models(double rate_shift) const {
  std::vector<SchurModel> models;
  for (int b = 0; b < space.n_batches(); ++b) {
    const Batch& batch = space.batch(b);
    const Simd density = mean_density(space, model, state, b);
    for (int lane = 0; lane < batch.n_cells; ++lane)
      models.push_back({1 / (rate_shift * density[lane] + linearization.force.damping[b][lane]),
                        data.viscosity(batch).largest[lane]});
  }
  return models;
}

PerField field_scales(const Model& model) {
  PerField result(model.scales.velocity, 1 + model.options.fields.size());
  for (int field = 0; field < static_cast<int>(model.options.fields.size()); ++field)
    result[1 + field] = model.scale(field);
  return result;
}

PerField field_contrasts(const Model& model) {
  PerField result(0., 1 + model.options.fields.size());
  for (int field = 0; field < static_cast<int>(model.options.fields.size()); ++field)
    result[1 + field] = model.range(field)[1] - model.range(field)[0];
  return result;
}

}  // namespace atwood
