#include "atwood/element/jacobi.h"

#include <cmath>
#include <deque>
#include <map>

namespace atwood {
namespace {

/// Extended precision makes the tables right to the last bit, which a fluid at rest relies on.
using Real = long double;

Real orthonormal_jacobi(int degree, int alpha, Real t) {
  const Real x = 2 * t - 1;
  Real previous = 1;
  Real current = degree == 0 ? 1 : ((alpha + 2) * x + alpha) / 2;
  for (int n = 2; n <= degree; ++n) {
    const Real c = 2 * n + alpha;
    const Real next = ((c - 1) * (c * (c - 2) * x + alpha * alpha) * current -
                       2 * (n + alpha - 1) * (n - 1) * c * previous) /
                      (2 * n * (n + alpha) * (c - 2));
    previous = current;
    current = next;
  }
  return current * std::sqrt(Real(2 * degree + alpha + 1));
}

/// The root of a polynomial that changes sign once between the two bounds, by the Illinois method.
Real root_between(int degree, int alpha, Real a, Real b) {
  Real value_a = orthonormal_jacobi(degree, alpha, a);
  Real value_b = orthonormal_jacobi(degree, alpha, b);
  for (int iteration = 0; iteration < 200 && value_b != 0 && std::abs(b - a) > 1e-18L; ++iteration) {
    const Real t = b - value_b * (b - a) / (value_b - value_a);
    const Real value = orthonormal_jacobi(degree, alpha, t);
    if (value * value_b < 0) {
      a = b;
      value_a = value_b;
    } else {
      value_a /= 2;
    }
    b = t;
    value_b = value;
  }
  return b;
}

/// The roots of each degree separate those of the next. Every table asks for them, so they are kept.
const std::vector<Real>& roots_of(int degree, int alpha) {
  thread_local std::map<int, std::deque<std::vector<Real>>> known;
  std::deque<std::vector<Real>>& by_degree = known.try_emplace(alpha, 1).first->second;
  for (auto next = static_cast<int>(by_degree.size()); next <= degree; ++next) {
    std::vector<Real>& roots = by_degree.emplace_back(by_degree.back());
    roots.push_back(1);
    for (int i = next - 1; i >= 0; --i)
      roots[i] = root_between(next, alpha, i == 0 ? 0 : roots[i - 1], roots[i]);
  }
  return by_degree[degree];
}

}  // namespace

double jacobi(int degree, int alpha, double t) {
  return static_cast<double>(orthonormal_jacobi(degree, alpha, t));
}

GaussRule::GaussRule(int n_points, int alpha) {
  for (const Real root : roots_of(n_points, alpha)) {
    Real christoffel_sum = 0;
    for (int degree = 0; degree < n_points; ++degree) {
      const Real value = orthonormal_jacobi(degree, alpha, root);
      christoffel_sum += value * value;
    }
    points.push_back(static_cast<double>(root));
    weights.push_back(static_cast<double>((alpha + 1) / christoffel_sum));
  }
}

}  // namespace atwood
