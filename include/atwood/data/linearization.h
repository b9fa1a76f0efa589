#pragma once

#include <vector>

#include "atwood/data/data.h"

namespace atwood {

/// The derivative of a force or a source at the quadrature points.
struct Slope {
  static constexpr int first_field = 3;

  int argument;  ///< A component of the velocity, or first_field plus a transported field.
  std::vector<Vector3> values;
};

/// How a force or a source answers the solution.
struct LawSlopes {
  explicit LawSlopes(int n_batches) : slopes(n_batches), damping(n_batches, Simd(0)) {}

  ByBatch<std::vector<Slope>> slopes;
  /// How strongly it opposes its own unknown: about the force per velocity, or the source per field.
  ByBatch<Simd> damping;
  /// Its largest derivative with respect to the velocity, and then to each transported field. Empty if it
  /// depends on none.
  std::vector<double> gains;
};

/// The derivatives of the user's laws. Each is from the state at which its Jacobian was taken, and is kept
/// for as long as that. So it may steer an iteration, but no residual sees it.
struct Linearization {
  Linearization(int n_batches, int n_transported)
      : force(n_batches),
        sources(n_transported, LawSlopes(n_batches)),
        density_slopes(n_transported, ByBatch<Simd>(n_batches, Simd(0))) {}

  LawSlopes force;
  std::vector<LawSlopes> sources;
  /// For each transported field, the mean derivative of the equation of state.
  std::vector<ByBatch<Simd>> density_slopes;
};

}  // namespace atwood
