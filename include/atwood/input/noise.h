#pragma once

namespace atwood {

/// A smooth random function between -1 and 1, with features of size 1. It depends on its arguments alone.
double noise(double x, double y, double z, double seed);

}  // namespace atwood
