#pragma once

#include <vector>

namespace atwood {

/// A polynomial in one variable, on [-1, 1].
class Polynomial {
 public:
  /// The one that takes `values[i]` at `nodes[i]`.
  static Polynomial through(const std::vector<double>& nodes, std::vector<double> values);

  double operator()(double t) const;

  /// All places where it turns positive or ceases to be, in rising order and to round-off.
  std::vector<double> sign_changes() const;

 private:
  explicit Polynomial(std::vector<double> coefficients) : coefficients_(std::move(coefficients)) {}

  Polynomial derivative() const;
  double bisect(double left, double right) const;

  std::vector<double> coefficients_;  ///< By rising power.
};

}  // namespace atwood
