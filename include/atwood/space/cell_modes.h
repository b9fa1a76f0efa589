#pragma once

#include <vector>

#include "atwood/space/space.h"

namespace atwood {

/// CellOperators' velocity maps for code that does not know the dimension: vectors have three components.
class VelocityExpansion {
 public:
  explicit VelocityExpansion(const Element& element) : element_(element) {}

  void expand(const Batch& batch, const Simd* unknowns, Vector3* modes) const;
  /// See Curvature.
  void expand_carried(const Batch& batch, const Simd* unknowns, Vector3* modes) const;
  /// The adjoint of expand(). Spoils the modes.
  void test(const Batch& batch, Vector3* modes, Simd* moments) const;
  /// From modes in physical space to the unknowns of the nearest divergence-free field.
  void fit(const Batch& batch, std::vector<Vector3> modes, Simd* unknowns) const;

 private:
  const Element& element_;
};

/// The fields in a batch of cells, as modes of the orthonormal Basis. In 2D the third components are zero.
struct CellModes {
  std::vector<Vector3> velocity;  ///< To the element's velocity_degree.
  std::vector<Tensor3> gradient;  ///< To one degree less. gradient[m][a][b] is d u_b / d x_a.
  std::vector<Simd> density;      ///< To the element's degree.
  /// In a curved batch those above are projections. Then these have the exact fluxes and divergence; see
  /// Curvature.
  std::vector<Vector3> carried_velocity = {};
  std::vector<Tensor3> carried_gradient = {};
};

void get_modes(const Space& space, const State& state, int batch, CellModes& modes);

}  // namespace atwood
