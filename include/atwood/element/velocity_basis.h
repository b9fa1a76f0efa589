#pragma once

#include "atwood/base/dense.h"
#include "atwood/base/shape.h"

namespace atwood {

/// The cell velocity of the scheme of degree k, on the reference cell.
///
/// The scheme's space is that of Brezzi, Douglas and Marini: the polynomials of degree k + 1 and, on a
/// hypercube, a few curls of degree k + 2. The cell pressure only forces the divergence to vanish, so we keep
/// the divergence-free fields alone and recover that pressure when it is asked for.
struct VelocityBasis {
  VelocityBasis(Shape shape, int k);

  /// The degree of the Basis in which the fields are written.
  int degree;
  /// A column for each of the orthonormal fields. Row i dimension + a is mode i of component a.
  Matrix fields;
  /// From a momentum residual, in the same rows, to the modes of the pressure that balances it.
  Matrix pressure_recovery;
};

}  // namespace atwood
