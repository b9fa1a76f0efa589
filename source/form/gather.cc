#include "atwood/form/gather.h"

#include <algorithm>

namespace atwood {

Gatherer::Gatherer(const Space& space, const Model& model)
    : space_(space), reads_face_rates_(model.options.density_stabilization > 0), local_(space.layout()) {}

LocalState& Gatherer::operator()(int batch, const Selection& equations, const State& state, const Rate& rate,
                                 const Data& data) {
  const Layout& layout = space_.layout();
  const auto gather_range = [&](const State& source, Layout::Range range, std::vector<Simd>& target) {
    Space::gather_faces(*local_.batch, source.face(0) + range.first, layout.face_size, range.size,
                        &target[layout.face_start(0) + range.first], layout.face_size);
  };
  local_.batch = &space_.batch(batch);
  local_.data = &data;
  local_.driving_force = state.driving_force;

  const Simd* values = state.cells(batch);
  const Simd* stored = rate.stored->cells(batch);
  const Selection read = equations.has_flow ? Unknowns::all : equations;
  std::copy_n(values, layout.cell_velocity.size, local_.values.begin());
  for (const auto [first, size] : layout.cell_ranges(read))
    for (int i = first; i < first + size; ++i) {
      local_.values[i] = values[i];
      local_.rates[i] = rate.of(values[i], stored[i]);
    }
  gather_range(state, equations.has_flow ? layout.in_face(Unknowns::all) : layout.face_ranges(read)[1],
               local_.values);

  if (reads_face_rates_ && equations.has_fields()) {
    gather_range(*rate.stored, layout.in_face(Unknowns::transport), local_.rates);
    for (int f = 0; f < local_.batch->n_faces(); ++f)
      for (int i = layout.face_start(f) + layout.face_density.first; i < layout.face_start(f + 1); ++i)
        local_.rates[i] = rate.of(local_.values[i], local_.rates[i]);
  }
  return local_;
}

}  // namespace atwood
