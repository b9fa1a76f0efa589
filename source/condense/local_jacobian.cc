#include "atwood/condense/local_jacobian.h"

#include <algorithm>
#include <numeric>

namespace atwood {
namespace {

/// Leaves six digits to the curvature and ten to round-off.
constexpr double relative_step = 1e-6;

}  // namespace

LocalJacobian::LocalJacobian(WeakForm& weak_form, const Layout& layout, const Selection& unknowns,
                             const Model& model)
    : weak_form_(weak_form),
      model_(model),
      unknowns_(unknowns),
      density_follows_(unknowns.has_flow && model.options.fields[0].is_derived),
      reference_(layout.local_size()),
      perturbed_(layout.local_size()) {
  const auto add_fields = [&](Layout::Range range, Layout::Range density, int start, int face) {
    for (int i = range.first - density.first; i < range.first - density.first + range.size; ++i)
      entries_.push_back({start + density.first + i, face, Field::transported, i / density.size,
                          start + density.first + i % density.size});
  };
  const auto [cell_flow, cell_fields] = layout.cell_ranges(unknowns);
  const auto [face_flow, face_fields] = layout.face_ranges(unknowns);
  for (int i = 0; i < cell_flow.size; ++i)
    entries_.push_back({i, WeakForm::Terms::all, Field::velocity});
  add_fields(cell_fields, layout.cell_density, 0, WeakForm::Terms::all);
  n_in_cell_ = cell_flow.size + cell_fields.size;
  n_on_face_ = face_flow.size + face_fields.size;
  for (int f = 0; f < layout.most_faces; ++f) {
    for (int i = 0; i < face_flow.size; ++i) {
      const bool is_pressure = std::count(layout.face_pressure.begin(), layout.face_pressure.end(), i) > 0;
      entries_.push_back({layout.face_start(f) + i, f, is_pressure ? Field::pressure : Field::velocity});
    }
    // Such a density's values on the faces enter the cell's inertia.
    add_fields(face_fields, layout.face_density, layout.face_start(f),
               density_follows_ && !model.options.reference_density ? WeakForm::Terms::all : f);
  }
  order_.resize(entries_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::stable_partition(order_.begin(), order_.end(),
                        [&](int i) { return entries_[i].field != Field::pressure; });
}

Simd LocalJacobian::typical_speed(const LocalState& local, double rate_shift) const {
  Simd square = 0;
  for (int i = 0; i < size(*local.batch); ++i)
    if (const auto [position, face, field, transported, density] = entries_[i]; field == Field::velocity) {
      const Simd change = face == WeakForm::Terms::all ? local.rates[position] / rate_shift : 0;
      square += local.values[position] * local.values[position] + change * change;
    }
  for (const Batch::Face& face : local.batch->faces)
    if (face.boundary)
      for (const Vector3& mode : local.data->on(*face.boundary).modes)
        square += face.boundary->is_velocity * dot(mode, mode);
  return sqrt(square);
}

void LocalJacobian::compute(LocalState& local, double rate_shift, const Linearization& linearization,
                            Simd* matrix, const Simd* buoyancy_time) {
  // The pressure, the loads and the weight enter linearly. Left in, they would only add their round-off.
  for (const Entry& entry : entries_)
    if (entry.field == Field::pressure)
      local.values[entry.position] = 0;
  WeakForm::Terms terms;
  terms.body_force = false;
  terms.linearization = &linearization;
  terms.buoyancy_time = buoyancy_time;
  terms.face_mass_equation = true;

  const Simd speed = typical_speed(local, rate_shift) + relative_step * model_.scales.velocity;
  // A source or a flux may have taken a field far beyond its scale.
  std::vector<Simd> sizes;
  const std::ptrdiff_t n = size(*local.batch);
  for (int i = 0; i < n; ++i)
    if (const Entry& entry = entries_[i]; entry.field == Field::transported) {
      sizes.resize(std::max<std::size_t>(sizes.size(), entry.transported + 1),
                   Simd(model_.scale(entry.transported)));
      sizes[entry.transported] = max(sizes[entry.transported], abs(local.values[entry.position]));
    }

  for (const int column : order_) {
    if (column >= n)
      continue;
    const auto [position, face, field, transported, density] = entries_[column];
    const bool needs_weight = field == Field::transported && face == WeakForm::Terms::all;
    if (column == 0 || face != terms.of_face || (field == Field::pressure) != terms.only_pressure ||
        needs_weight != terms.weight) {
      terms.same_cell_unknowns = terms.of_face != WeakForm::Terms::all;
      terms.of_face = face;
      terms.weight = needs_weight;
      terms.only_pressure = field == Field::pressure;
      weak_form_.residual(unknowns_, local, terms, reference_.data());
      terms.same_cell_unknowns = face != WeakForm::Terms::all;
    }
    // For the pressure any step is right, and this one drowns the round-off of the other terms.
    Simd step = 0x1p100;
    if (field != Field::pressure)
      step = relative_step * (field == Field::velocity ? speed : sizes[transported]);

    const Simd value = local.values[position];
    const Simd rate = local.rates[position];
    const Simd density_value = local.values[density];
    if (density_follows_ && field == Field::transported)
      local.values[density] += step * linearization.density_slopes[transported][local.batch->index()];
    local.values[position] += step;
    local.rates[position] += step * rate_shift;
    weak_form_.residual(unknowns_, local, terms, perturbed_.data());
    local.values[density] = density_value;
    local.values[position] = value;
    local.rates[position] = rate;

    const Simd inverse_step = 1 / step;
    for (int row = 0; row < n; ++row)
      matrix[row * n + column] =
          (perturbed_[entries_[row].position] - reference_[entries_[row].position]) * inverse_step;
  }
}

}  // namespace atwood
