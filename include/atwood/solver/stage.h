#pragma once

#include "atwood/hho/state.h"

namespace atwood {

/// The equations F(W, (W - base) / step, time) = 0.
struct Stage {
  Rate rate() const { return Rate::implicit(base, step); }

  double time;
  double step;
  const State& base;
};

}  // namespace atwood
