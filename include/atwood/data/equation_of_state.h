#pragma once

#include "atwood/data/point_laws.h"

namespace atwood {

/// The density as a function of the scalars. In a State it is that function's projection, in the cells and on
/// the faces. Without such a law, nothing here does anything.
class EquationOfState {
 public:
  EquationOfState(const Space& space, const Model& model, const Problem& problem);

  /// Sets the density. Collective.
  void apply(double time, State& state);
  /// The density's mean derivative with respect to a transported field.
  ByBatch<Simd> slopes(int field, double time, const State& state);
  /// Multiplies the modes of a scalar's flux, in a cell or on a face, by the density's derivative.
  void weigh_flux(int field, int batch, int face, double time, const State& state, Vector3* modes);
  void start_run() { laws_.start_run(); }

 private:
  void apply_by_points(double time, State& state);
  void load(int batch, int face, double time, const State& state);

  const Space& space_;
  const Problem& problem_;
  const Expression* law_;  ///< Null if there is none.
  PointLaws laws_;
  /// For a law with constant coefficients: its value at zero, then its derivative for each scalar.
  std::vector<double> coefficients_;
  std::vector<Vector3> scratch_;
};

}  // namespace atwood
