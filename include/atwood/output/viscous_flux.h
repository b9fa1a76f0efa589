#pragma once

#include "atwood/hho/solution.h"

namespace atwood {

/// The numerical viscous flux of the weak form. It balances the momentum of each cell, so a force that is
/// made from it converges faster than one from the cell's own gradient.
class ViscousFlux {
 public:
  explicit ViscousFlux(const Discretization& discretization);

  /// For each face of a batch, the integral of the stress times the outward normal. `faces` holds the faces'
  /// unknowns, as in a local vector.
  const std::vector<Vector3>& compute(const CellBatch& batch, const CellModes& modes, const Simd* faces);

 private:
  /// Leaves in `jump_` what the reconstructed gradient lifts from a face, and returns the penalty's flux.
  Vector3 find_jump(const CellBatch& batch, const CellModes& modes, int f, const Simd* unknowns);
  void turn_gradient_into_stress(const CellBatch& batch);

  const Discretization& discretization_;
  const Element& element_;
  const Polynomials& space_;
  std::vector<Vector3> jump_;
  std::vector<Vector3> in_cell_;
  std::vector<Tensor3> tensor_;
  std::vector<Tensor3> at_points_;
  std::vector<Vector3> fluxes_;
};

}  // namespace atwood
