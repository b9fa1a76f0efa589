#pragma once

#include "atwood/input/section.h"

namespace atwood {

struct SolverSettings {
  enum class Nonlinear { split, newton };
  enum class Linear { multigrid, direct };
  enum class Coarse { automatic, direct, algebraic };
  enum class Assembly { kernels, dealii };

  explicit SolverSettings(const Section& root);

  /// Stands for a tolerance that nobody has set: 1e-8, but for its last digit.
  static constexpr double unset_tolerance = 1.0000000000000002e-8;

  Nonlinear nonlinear;
  Linear linear;
  Coarse coarse;
  double tolerance;
  int max_iterations;
  /// Not a key: whether the memory would hold a factorisation, should multigrid fail on thin cells.
  bool has_room_for_direct = true;
  Assembly assembly;
  Origin assembly_origin;
};

}  // namespace atwood
