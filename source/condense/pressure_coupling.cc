#include "atwood/condense/pressure_coupling.h"

namespace atwood {

PressureCoupling::PressureCoupling(const Space& space, WeakForm& weak_form)
    : space_(space), weak_form_(weak_form), local_(space.layout()), rows_(space.layout().local_size()) {}

template <typename Function>
void PressureCoupling::for_pressures(int batch, const Function& use) const {
  const Layout& layout = space_.layout();
  for (int f = 0; f < space_.batch(batch).n_faces(); ++f)
    for (const int entry : layout.face_pressure)
      use(layout.face_start(f) + entry, f * layout.face_density.first + entry);
}

const Simd* PressureCoupling::push(int batch, const Simd* faces) {
  for_pressures(batch, [&](int local, int packed) { local_.values[local] = faces[packed]; });
  evaluate(batch);
  for_pressures(batch, [&](int local, int) { local_.values[local] = 0; });
  return rows_.data();
}

void PressureCoupling::subtract_flux(int batch, const Simd* velocity, Simd* faces) {
  const int size = space_.layout().cell_velocity.size;
  std::copy_n(velocity, size, local_.values.begin());
  evaluate(batch);
  std::fill_n(local_.values.begin(), size, Simd(0));
  for_pressures(batch, [&](int local, int packed) { faces[packed] -= rows_[local]; });
}

void PressureCoupling::evaluate(int batch) {
  WeakForm::Terms terms;
  terms.only_pressure = true;
  terms.body_force = false;
  local_.batch = &space_.batch(batch);
  weak_form_.residual(Unknowns::flow, local_, terms, rows_.data());
}

}  // namespace atwood
