#pragma once

#include "atwood/form/weak_form.h"
#include "atwood/space/space.h"

namespace atwood {

/// The parts of the flow's Jacobian that tie a cell's velocity to its faces' pressures. They depend on
/// neither the state nor the step, so the weak form can apply them and nothing need store them.
///
/// `faces` has the flow's unknowns, or its rows, of one face after the other.
class PressureCoupling {
 public:
  PressureCoupling(const Space& space, WeakForm& weak_form);

  /// The cell's momentum rows for the pressures in `faces`. They last until the next call.
  const Simd* push(int batch, const Simd* faces);
  /// Subtracts the flux of a cell's velocity from the pressures' rows.
  void subtract_flux(int batch, const Simd* velocity, Simd* faces);

 private:
  void evaluate(int batch);
  /// Calls `use(position in a local vector, position in faces)`.
  template <typename Function>
  void for_pressures(int batch, const Function& use) const;

  const Space& space_;
  WeakForm& weak_form_;
  LocalState local_;  ///< Zero between the calls.
  std::vector<Simd> rows_;
};

}  // namespace atwood
