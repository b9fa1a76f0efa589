#include "atwood/measure/polynomial.h"

#include <cmath>
#include <limits>

namespace atwood {

Polynomial Polynomial::through(const std::vector<double>& nodes, std::vector<double> values) {
  // Divided differences, then Newton's form multiplied out: the algorithm of Bjorck and Pereyra.
  const int degree = static_cast<int>(nodes.size()) - 1;
  for (int order = 1; order <= degree; ++order)
    for (int i = degree; i >= order; --i)
      values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
  for (int node = degree - 1; node >= 0; --node)
    for (int i = node; i < degree; ++i)
      values[i] -= nodes[node] * values[i + 1];
  return Polynomial(std::move(values));
}

double Polynomial::operator()(double t) const {
  double value = 0;
  for (auto coefficient = coefficients_.rbegin(); coefficient != coefficients_.rend(); ++coefficient)
    value = value * t + *coefficient;
  return value;
}

std::vector<double> Polynomial::sign_changes() const {
  double variation = 0;
  for (std::size_t power = 1; power < coefficients_.size(); ++power)
    variation += std::abs(coefficients_[power]);
  if (variation == 0 || variation < std::abs(coefficients_[0]))
    return {};

  // Between two extrema the sign changes at most once.
  std::vector<double> ends = derivative().sign_changes();
  ends.push_back(1);
  std::vector<double> changes;
  double left = -1;
  for (const double right : ends) {
    if (((*this)(left) > 0) != ((*this)(right) > 0))
      changes.push_back(bisect(left, right));
    left = right;
  }
  return changes;
}

Polynomial Polynomial::derivative() const {
  std::vector<double> result;
  for (std::size_t power = 1; power < coefficients_.size(); ++power)
    result.push_back(static_cast<double>(power) * coefficients_[power]);
  return Polynomial(std::move(result));
}

double Polynomial::bisect(double left, double right) const {
  const bool starts_positive = (*this)(left) > 0;
  while (right - left > std::numeric_limits<double>::epsilon()) {
    const double middle = (left + right) / 2;
    (((*this)(middle) > 0) == starts_positive ? left : right) = middle;
  }
  return (left + right) / 2;
}

}  // namespace atwood
