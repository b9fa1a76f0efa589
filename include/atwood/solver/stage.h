#pragma once

#include "atwood/space/state.h"

namespace atwood {

/// The equations F(W, (W - base) / step, time) = 0.
struct Stage {
  Rate rate() const { return Rate::implicit(base, step); }

  const double time;
  const double step;
  const State& base;
};

}  // namespace atwood
