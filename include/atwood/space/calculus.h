#pragma once

#include "atwood/space/cell_modes.h"
#include "atwood/space/traces.h"

namespace atwood {

/// The integral over a batch of a field with the given mean in each cell.
inline double integral(const Batch& batch, Simd mean) {
  where(batch.is_cell == 0, mean) = 0;
  return reduce(batch.true_volume * mean);
}

/// A : B.
inline Simd contract(const Tensor3& a, const Tensor3& b) {
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}

/// From a gradient whose first index is the derivative's.
inline Vector3 curl(const Tensor3& gradient) {
  return {gradient[1][2] - gradient[2][1], gradient[2][0] - gradient[0][2], gradient[0][1] - gradient[1][0]};
}

/// The modes of the carried u . n on a face, to the element's velocity_degree.
class NormalVelocity {
 public:
  explicit NormalVelocity(const Element& element)
      : polynomials_(element.polynomials(element.velocity_degree)), in_cell_(polynomials_.cell.n_modes()) {}

  int n_modes() const { return polynomials_.face.n_modes(); }

  void compute(const Batch& batch, const CellModes& modes, int face, Simd* result) {
    for (std::size_t i = 0; i < in_cell_.size(); ++i)
      in_cell_[i] =
          dot((batch.curvature ? modes.carried_velocity : modes.velocity)[i], batch.faces[face].normal);
    take_trace(batch, polynomials_, face, in_cell_.data(), result);
  }

 private:
  const Polynomials& polynomials_;
  std::vector<Simd> in_cell_;
};

}  // namespace atwood
