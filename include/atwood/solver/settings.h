#pragma once

#include "atwood/input/section.h"

namespace atwood {

struct SolverSettings {
  enum class Nonlinear { split, newton };
  enum class Linear { multigrid, direct };
  enum class Coarse { automatic, direct, algebraic };

  explicit SolverSettings(const Section& root);

  Nonlinear nonlinear;
  Linear linear;
  Coarse coarse;
  double tolerance;
  int max_iterations;
  /// Not a key: whether the memory would hold a factorisation, should multigrid fail on thin cells.
  bool has_room_for_direct = true;
};

}  // namespace atwood
