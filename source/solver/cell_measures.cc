#include "atwood/solver/cell_measures.h"

#include <limits>

namespace atwood {
namespace {

Simd thickness(const CellBatch& batch) {
  Simd largest = 0;
  for (const CellBatch::Face& face : batch.faces)
    largest = max(largest, face.side_per_volume);
  return 1 / largest;
}

/// That of the inertia.
Simd mean_density(const Discretization& discretization, const State& state, int batch) {
  if (const std::optional<double>& reference = discretization.formulation().reference_density)
    return *reference;
  return max(state.cells(batch)[discretization.layout().cell_density.first],
             Simd(discretization.formulation().density_range[0]));
}

Simd on_face(const State& state, const CellBatch::Face& face, int entry) {
  return Simd([&](auto lane) { return state.face(face.indices[lane])[entry]; });
}

template <typename Function>
double largest(const Discretization& discretization, const Function& values) {
  Simd result = 0;
  for (int b = 0; b < discretization.n_batches(); ++b)
    result = max(result, values(b, discretization.batch(b)));
  return discretization.communicator().max(hmax(result));
}

}  // namespace

double courant_rate(const Discretization& discretization, const State& state) {
  const Layout& layout = discretization.layout();
  return largest(discretization, [&](int, const CellBatch& batch) {
    Simd crossing = 0;
    for (const CellBatch::Face& face : batch.faces) {
      Simd speed = 0;
      for (int a = 0; a < layout.dimension; ++a)
        speed += face.normal[a] * on_face(state, face, layout.face_velocity[0] + a);
      crossing += face.area * abs(speed);
    }
    return crossing / (2 * batch.volume);
  });
}

bool has_motion(const Discretization& discretization, const State& state) {
  bool moves = false;
  for (int b = 0; b < discretization.n_batches() && !moves; ++b)
    moves = std::any_of(state.cells(b), state.cells(b) + discretization.layout().cell_velocity.size,
                        [](const Simd& value) { return any_of(value != 0); });
  return discretization.communicator().any(moves);
}

double viscous_rate(const Discretization& discretization, const State& state) {
  return largest(discretization, [&](int b, const CellBatch& batch) {
    return batch.viscosity / (mean_density(discretization, state, b) * thickness(batch) * thickness(batch));
  });
}

double diffusive_rate(const Discretization& discretization, const Selection& fields) {
  return largest(discretization, [&](int, const CellBatch& batch) {
    Simd diffusivity = 0;
    for (int field = 0; field < static_cast<int>(batch.fields.size()); ++field)
      diffusivity = max(diffusivity, fields.has(field) ? batch.fields[field].diffusivity : 0);
    return diffusivity / (thickness(batch) * thickness(batch));
  });
}

double damping_rate(const Discretization& discretization, const State& state) {
  return largest(discretization, [&](int b, const CellBatch& batch) {
    const Simd square = thickness(batch) * thickness(batch);
    Simd rate = (batch.viscosity / square + batch.drag) / mean_density(discretization, state, b);
    for (const CellBatch::Field& field : batch.fields)
      rate = max(rate, field.diffusivity / square + field.reaction);
    return rate;
  });
}

double coupling_strength(const Discretization& discretization, const Selection& fields, const State& state,
                         double step) {
  const Layout& layout = discretization.layout();
  const Formulation& form = discretization.formulation();
  return largest(discretization, [&](int b, const CellBatch& batch) {
    Simd stiffness = 0;
    for (int field = fields.first_field; field < layout.end_field(fields); ++field) {
      const Simd density_slope = field == 0             ? 1
                                 : batch.fields.empty() ? 0
                                                        : abs(batch.fields[field].density_slope);
      const Simd force =
          norm(form.gravity) * density_slope + (form.force_gains.empty() ? 0 : form.force_gains[1 + field]);
      Simd gradient = form.fields[field].source_gains.empty() ? 0 : form.fields[field].source_gains[0];
      for (const CellBatch::Face& face : batch.faces)
        gradient += face.area / batch.volume *
                    abs(on_face(state, face, layout.face_field(field).first) -
                        state.cells(b)[layout.cell_field(field).first]);
      stiffness += force * gradient;
    }
    // Viscosity slows the largest eddies least, and those of the domain's size by about this.
    const double wavenumber = 2 * M_PI / form.scales.length;
    return stiffness * step /
           (mean_density(discretization, state, b) / step + batch.viscosity * wavenumber * wavenumber +
            batch.drag);
  });
}

double least_kinematic_viscosity(const Discretization& discretization, const State& state) {
  return 1 / largest(discretization, [&](int b, const CellBatch& batch) {
           return mean_density(discretization, state, b) / batch.viscosity;
         });
}

double face_velocity_distance(const Discretization& discretization, const State& a, const State& b) {
  const Layout& layout = discretization.layout();
  double sum = 0;
  for (int face = 0; face < discretization.mesh().n_owned_faces(); ++face)
    for (const int first : {layout.face_velocity.front(), layout.face_velocity.back()})
      for (int i = first; i < first + layout.dimension; ++i)
        sum += (a.face(face)[i] - b.face(face)[i]) * (a.face(face)[i] - b.face(face)[i]);
  return std::sqrt(discretization.communicator().sum(sum) /
                   static_cast<double>(discretization.mesh().n_global_faces()));
}

double cell_reynolds_number(const Discretization& discretization, const State& state) {
  const Layout& layout = discretization.layout();
  return largest(discretization, [&](int b, const CellBatch& batch) {
    Simd result = 0;
    for (const CellBatch::Face& face : batch.faces)
      for (int a = 0; a < layout.dimension; ++a)
        result = max(result, abs(on_face(state, face, layout.face_velocity[0] + a)) * face.penalty_length);
    return result * mean_density(discretization, state, b) / (layout.n_faces * batch.viscosity);
  });
}

double pressure_noise(const Discretization& discretization, const State& state, double rate_shift,
                      double hidden_pressure) {
  const Formulation& formulation = discretization.formulation();
  double force = norm(state.driving_force);
  for (std::size_t i = 1; i < formulation.force_gains.size(); ++i)
    force += formulation.force_gains[i] * formulation.scales.of_transported(static_cast<int>(i) - 1);
  Simd sum = 0;
  for (int b = 0; b < discretization.n_batches(); ++b) {
    const CellBatch& batch = discretization.batch(b);
    const Simd height = thickness(batch);
    const Simd mass = mean_density(discretization, state, b) * height;
    const Simd pressure = abs(on_face(state, batch.faces[0], discretization.layout().face_pressure[0])) +
                          norm(formulation.gravity) * mass + force * height + hidden_pressure;
    // In a thin hypercube it pushes across the cell, where the fluid can hardly go.
    const Simd width = batch.volume / height / (discretization.mesh().dimension() == 3 ? batch.diameter : 1);
    const Simd share =
        discretization.mesh().shape().is_simplex ? 1 : min(max(2 * height / width, Simd(0.05)), Simd(1));
    const Simd velocity =
        share * pressure /
        (mass * rate_shift + batch.drag * height + batch.viscosity / formulation.scales.length);
    sum += batch.is_cell * batch.volume * velocity * velocity;
  }
  return std::numeric_limits<double>::epsilon() *
         std::sqrt(discretization.communicator().sum(reduce(sum)) / discretization.volume());
}

double energy_norm(const Discretization& discretization, const State& velocity, const State& state) {
  std::array<double, 2> sums{};
  for (int b = 0; b < discretization.n_batches(); ++b) {
    Simd square = 0;
    const Simd* weighted = discretization.weighted_velocity(b, velocity);
    for (int i = 0; i < discretization.layout().cell_velocity.size; ++i)
      square += weighted[i] * velocity.cells(b)[i];
    const Simd weight = discretization.batch(b).is_cell * discretization.batch(b).volume *
                        mean_density(discretization, state, b);
    sums[0] += reduce(weight * square);
    sums[1] += reduce(weight);
  }
  discretization.communicator().sum(sums.data(), sums.size());
  return std::sqrt(sums[0] / sums[1]);
}

std::vector<SchurModel> schur_models(const Discretization& discretization, const State& state,
                                     double rate_shift) {
  std::vector<SchurModel> models;
  for (int b = 0; b < discretization.n_batches(); ++b) {
    const CellBatch& batch = discretization.batch(b);
    const Simd density = mean_density(discretization, state, b);
    for (int lane = 0; lane < batch.n_cells; ++lane)
      models.push_back({1 / (rate_shift * density[lane] + batch.drag[lane]), batch.viscosity[lane]});
  }
  return models;
}

PerField field_scales(const Discretization& discretization) {
  const Scales& scales = discretization.formulation().scales;
  PerField result(scales.velocity, discretization.n_fields());
  for (int field = 0; field < discretization.layout().n_transported(); ++field)
    result[1 + field] = scales.of_transported(field);
  return result;
}

PerField field_contrasts(const Discretization& discretization) {
  PerField result(0., discretization.n_fields());
  for (int field = 0; field < discretization.layout().n_transported(); ++field)
    result[1 + field] =
        discretization.formulation().range(field)[1] - discretization.formulation().range(field)[0];
  return result;
}

Point place_of_largest(const Discretization& discretization, const State& state, const PerField& units) {
  const Layout& layout = discretization.layout();
  const auto sizes = [&](int b) {
    Simd sum = 0;
    for (int i = 0; i < layout.cell_size; ++i)
      sum += abs(state.cells(b)[i]) /
             units[i < layout.cell_density.first
                       ? 0
                       : 1 + (i - layout.cell_density.first) / layout.cell_density.size];
    return sum;
  };
  return locate_largest(discretization, sizes).first;
}

std::pair<Point, double> locate_largest(const Discretization& discretization,
                                        const std::function<Simd(int)>& values) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  double best = -infinity;
  int best_cell = -1;
  for (int b = 0; b < discretization.n_batches(); ++b) {
    const Simd batch_values = values(b);
    for (int lane = 0; lane < lanes; ++lane)
      if (const double value = std::isnan(batch_values[lane]) ? infinity : batch_values[lane]; value > best) {
        best = value;
        best_cell = discretization.batch(b).cell(lane);
      }
  }
  const Communicator& communicator = discretization.communicator();
  Point place;
  if (communicator.rank() == communicator.rank_of_max(best) && best_cell >= 0)
    place = discretization.mesh().cells()[best_cell].map.center();
  communicator.sum(place.data(), place.size());
  return {place, communicator.max(best)};
}

}  // namespace atwood
