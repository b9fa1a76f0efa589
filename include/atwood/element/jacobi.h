#pragma once

#include <vector>

namespace atwood {

/// The Jacobi polynomial of the given degree at t, orthonormal on [0, 1] with the weight (1 - t)^alpha.
double jacobi(int degree, int alpha, double t);

/// The Gauss rule on [0, 1] for the weight (1 - t)^alpha. Its weights sum to one.
struct GaussRule {
  GaussRule(int n_points, int alpha);

  std::vector<double> points;
  std::vector<double> weights;
};

}  // namespace atwood
