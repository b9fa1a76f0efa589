#include "atwood/data/fingerprint.h"

namespace atwood {

namespace {

double data_fingerprint(const Space& space, const Model& model, const Data& data, const State& state) {
  // Sizes alone would miss a change of sign, and signed sums may cancel to round-off.
  enum Kind { viscosity, force, boundary, inflow, drag, density, wind, slip, first_of_fields };
  enum FieldKind { diffusivity, source, condition, n_field_kinds };
  const int n_kinds = first_of_fields + n_field_kinds * space.layout().n_transported();
  const auto of_field = [](FieldKind kind, std::size_t field) {
    return first_of_fields + n_field_kinds * static_cast<int>(field) + kind;
  };
  std::vector<double> sums(2 * n_kinds);
  for (const Batch& batch : space.batches()) {
    const Simd first_weight([&](int lane) {
      return 0.618034 * static_cast<double>(space.mesh().cells()[batch.cell(lane)].global_index % 1009);
    });
    const auto add = [&](int kind, int place, const Simd* values, std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) {
        const Simd phase = first_weight + 0.754878 * static_cast<double>(i) + 0.56984 * place;
        sums[2 * kind] += reduce(batch.is_cell * (1 + phase - floor(phase)) * values[i]);
        sums[2 * kind + 1] += reduce(batch.is_cell * abs(values[i]));
      }
    };
    const auto add_coefficient = [&](int kind, const Coefficient& coefficient) {
      add(kind, 0, &coefficient.largest, 1);
      add(kind, 1, coefficient.at_points.data(), coefficient.at_points.size());
    };
    add_coefficient(viscosity, data.viscosity(batch));
    add(force, 0, data.force(batch).data(), data.force(batch).size());
    if (const auto [first, size] = space.layout().cell_density; model.traits(0).is_derived)
      add(density, 0, state.cells(batch.index()) + first, size);
    for (int i = 0; i < space.layout().n_transported(); ++i) {
      add_coefficient(of_field(diffusivity, i), data.diffusivity(i, batch));
      add(of_field(source, i), 0, data.source(i, batch).data(), data.source(i, batch).size());
    }
    for (int f = 0; f < batch.n_sides; ++f)
      if (const BoundaryFace* face = batch.faces[f].boundary.get()) {
        const BoundaryValue& given = data.on(*face);
        add(boundary, f, &given.modes[0][0], 3 * given.modes.size());
        add(inflow, f, given.inflow_density.data(), given.inflow_density.size());
        const std::array<Simd, 3> kinds{
            face->is_symmetry, face->is_traction,
            data.drag(*face).tangential * (1 + model.scales.length * data.drag(*face).free_wavenumber)};
        add(drag, f, kinds.data(), kinds.size());
        add(wind, f, reinterpret_cast<const Simd*>(given.wind.data()), 3 * given.wind.size());
        add(slip, f, given.inverse_slip.data(), given.inverse_slip.size());
        for (std::size_t i = 0; i < given.diffusion.size(); ++i) {
          add(of_field(condition, i), f, given.diffusion[i].modes.data(), given.diffusion[i].modes.size());
          add(of_field(condition, i), f + 1, &given.diffusion[i].has_value, 1);
        }
      }
  }
  space.communicator().sum(sums.data(), sums.size());
  double result = 0;
  for (int kind = 0; kind < n_kinds; ++kind)
    if (const double size = sums[2 * kind + 1]; size > 0)
      result += std::sqrt(kind + 2.) * (1 + sums[2 * kind] / size + std::log(size));
  return result;
}

}  // namespace

double fingerprint(const Space& space, const Model& model, bool holds_mean_velocity,
                   const std::vector<Data>& data, const State& state) {
  const Options& options = model.options;
  double result = 0;
  const auto append = [&](double number) { result = 1.1 * result + number; };
  const double gravity = norm(options.gravity) + std::numeric_limits<double>::min();
  for (const double component : options.gravity)
    append(component / gravity);
  append(std::log(gravity));
  append(options.density_stabilization);
  for (const bool is_set : {options.projects_advected_velocity, options.is_skew_symmetric,
                            model.ranges.is_tempered, options.has_symmetric_stress, options.has_limiter})
    append(is_set ? 1 : 0);
  result += std::log(options.reference_density.value_or(1)) + (options.reference_density ? 1 : 0);
  for (const double component : options.rotation)
    append(std::asinh(1e9 * component * model.scales.length / model.scales.velocity));
  for (const Data& at_one_time : data) {
    append(data_fingerprint(space, model, at_one_time, state) + (holds_mean_velocity ? 1 : 0));
    for (const double component : at_one_time.mean_velocity())
      append(std::asinh(1e9 * component / model.scales.velocity));
  }
  return result;
}

}  // namespace atwood
