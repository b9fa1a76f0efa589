#pragma once

#include "atwood/input/section.h"

namespace atwood {

struct Fluid {
  Expression viscosity;
  bool symmetric_stress = false;  ///< mu (grad u + grad u^T) in place of mu grad u.
  Point gravity;
  Expression body_force;

  static Fluid read(const Section& root);
};

}  // namespace atwood
