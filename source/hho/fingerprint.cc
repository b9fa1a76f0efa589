#include "atwood/hho/fingerprint.h"

namespace atwood {

double data_fingerprint(const Discretization& discretization, const State& state) {
  // Sizes alone would miss a change of sign, and signed sums may cancel to round-off.
  enum Kind { viscosity, force, boundary, inflow, drag, density, wind, slip, first_of_fields };
  enum FieldKind { diffusivity, source, condition, n_field_kinds };
  const int n_kinds = first_of_fields + n_field_kinds * discretization.layout().n_transported();
  const auto of_field = [](FieldKind kind, std::size_t field) {
    return first_of_fields + n_field_kinds * static_cast<int>(field) + kind;
  };
  std::vector<double> sums(2 * n_kinds);
  for (const CellBatch& batch : discretization.batches()) {
    const Simd first_weight([&](int lane) {
      return 0.618034 *
             static_cast<double>(discretization.mesh().cells()[batch.cell(lane)].global_index % 1009);
    });
    const auto add = [&](int kind, int place, const Simd* values, std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) {
        const Simd phase = first_weight + 0.754878 * static_cast<double>(i) + 0.56984 * place;
        sums[2 * kind] += reduce(batch.is_cell * (1 + phase - floor(phase)) * values[i]);
        sums[2 * kind + 1] += reduce(batch.is_cell * abs(values[i]));
      }
    };
    add(viscosity, 0, &batch.viscosity, 1);
    add(viscosity, 1, batch.point_viscosity.data(), batch.point_viscosity.size());
    add(force, 0, batch.force.data(), batch.force.size());
    if (const auto [first, size] = discretization.layout().cell_density;
        discretization.formulation().fields[0].is_derived)
      add(density, 0, state.cells(batch.first_cell / lanes) + first, size);
    for (std::size_t i = 0; i < batch.fields.size(); ++i) {
      const CellBatch::Field& field = batch.fields[i];
      add(of_field(diffusivity, i), 0, &field.diffusivity, 1);
      add(of_field(diffusivity, i), 1, field.point_diffusivity.data(), field.point_diffusivity.size());
      add(of_field(source, i), 0, field.source.data(), field.source.size());
    }
    for (int f = 0; f < batch.n_sides; ++f)
      if (const BoundaryData* data = batch.faces[f].boundary.get()) {
        add(boundary, f, &data->modes[0][0], 3 * data->modes.size());
        add(inflow, f, data->inflow_density.data(), data->inflow_density.size());
        const std::array<Simd, 3> kinds{
            data->is_symmetry, data->is_traction,
            data->drag.tangential *
                (1 + discretization.formulation().scales.length * data->drag.free_wavenumber)};
        add(drag, f, kinds.data(), kinds.size());
        add(wind, f, reinterpret_cast<const Simd*>(data->wind.data()), 3 * data->wind.size());
        add(slip, f, data->inverse_slip.data(), data->inverse_slip.size());
        for (std::size_t i = 0; i < data->diffusion.size(); ++i) {
          add(of_field(condition, i), f, data->diffusion[i].modes.data(), data->diffusion[i].modes.size());
          add(of_field(condition, i), f + 1, &data->diffusion[i].has_value, 1);
        }
      }
  }
  discretization.communicator().sum(sums.data(), sums.size());
  double result = 0;
  for (int kind = 0; kind < n_kinds; ++kind)
    if (const double size = sums[2 * kind + 1]; size > 0)
      result += std::sqrt(kind + 2.) * (1 + sums[2 * kind] / size + std::log(size));
  return result;
}

}  // namespace atwood
