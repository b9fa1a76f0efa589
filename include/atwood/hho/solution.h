#pragma once

#include "atwood/hho/discretization.h"

namespace atwood {

class ProblemData;

/// CellOperators' velocity maps for code that does not know the dimension: vectors have three components.
class VelocityExpansion {
 public:
  explicit VelocityExpansion(const Element& element) : element_(element) {}

  void expand(const CellBatch& batch, const Simd* unknowns, Vector3* modes) const;
  /// See Curvature.
  void expand_carried(const CellBatch& batch, const Simd* unknowns, Vector3* modes) const;
  /// The adjoint of expand(). Spoils the modes.
  void test(const CellBatch& batch, Vector3* modes, Simd* moments) const;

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

/// A view of the flow at one time, for those who look at it.
struct Solution {
  void get_modes(int batch, CellModes& modes) const;
  /// Those of a transported field, to the element's degree. Layout has the names.
  const Simd* field_modes(int batch, int field) const {
    return state.cells(batch) + discretization.layout().cell_field(field).first;
  }
  /// The state as the equations left it, for pressures and fluxes. In `state` the cells' means are within
  /// bounds.
  const State& solved_state() const { return unlimited != nullptr ? *unlimited : state; }
  /// Makes the batches hold the viscosity, the force and the boundary data of this solution. Collective.
  void update_data() const;

  const Discretization& discretization;
  const State& state;
  Rate rate;
  double time;
  ProblemData* data = nullptr;       ///< Null if the batches' data never change.
  const State* unlimited = nullptr;  ///< Null if that is `state`.
};

/// The whole pressure of a solution. It costs one residual.
class Pressure {
 public:
  /// Collective. With `is_closed`, the mean is zero.
  Pressure(const Solution& solution, bool is_closed);

  /// To the element's degree.
  const Simd* cell_modes(int batch) const { return &modes_[batch * n_modes_]; }
  /// To one degree more.
  double face_mode(int face, int mode) const;

 private:
  const Layout& layout_;
  State faces_;  ///< With the ambient pressure.
  std::size_t n_modes_;
  std::vector<Simd> modes_;
  double mean_ = 0;
};

}  // namespace atwood
