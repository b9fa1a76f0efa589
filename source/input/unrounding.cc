#include "atwood/input/unrounding.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>
#include <string>

namespace atwood {

namespace {

constexpr int n_polynomials_of_fit = 8;
constexpr std::size_t least_rows = 4 * n_polynomials_of_fit;
/// In units of the last digit: half of one for the rounding itself, and some for the error of the fit.
constexpr double largest_move = 0.75;
/// Of the record's range. Steps that are coarser are meant as such, as those of a switch are.
constexpr double coarsest_rounding = 0.01;

/// The place value of each number's last digit, if all have the same number of decimals or of digits.
std::vector<double> last_digits(const std::vector<double>& values) {
  std::vector<int> exponents;
  int most_digits = 0, finest_place = std::numeric_limits<int>::max();
  for (const double value : values) {
    std::array<char, 32> buffer{};
    const std::string text(
        buffer.data(),
        std::to_chars(buffer.begin(), buffer.end(), std::abs(value), std::chars_format::scientific).ptr);
    const auto end = static_cast<int>(text.find('e'));
    const int digits = std::max(end - 1, 1);
    exponents.push_back(value == 0 ? std::numeric_limits<double>::min_exponent10
                                   : std::stoi(text.substr(end + 1)));
    most_digits = std::max(most_digits, digits);
    finest_place = value == 0 ? finest_place : std::min(finest_place, exponents.back() + 1 - digits);
  }
  std::vector<double> places(values.size());
  for (std::size_t i = 0; i < places.size(); ++i)
    places[i] = std::pow(10., std::max(finest_place, exponents[i] + 1 - most_digits));
  return places;
}

/// What a least-squares polynomial leaves of some values, by Forsythe's orthogonal polynomials.
std::vector<double> residuals_of_fit(const double* times, std::vector<double> values) {
  const std::size_t n = values.size();
  const auto product = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.);
  };
  const auto remove = [&](const std::vector<double>& unit, std::vector<double>& from) {
    const double part = product(unit, from);
    for (std::size_t i = 0; i < n; ++i)
      from[i] -= part * unit[i];
  };
  std::vector<double> earlier(n), present(n, 1), next(n);
  for (int degree = 0; degree < n_polynomials_of_fit; ++degree) {
    const double length = std::sqrt(product(present, present));
    for (std::size_t i = 0; i < n; ++i) {
      present[i] /= length;
      next[i] = (times[i] - times[0]) / (times[n - 1] - times[0]) * present[i];
    }
    remove(present, values);
    remove(present, next);
    remove(earlier, next);
    earlier.swap(present);
    present.swap(next);
  }
  return values;
}

}  // namespace

// Ever wider windows overlap by half, and fade into each other. Each offers its fit if that is close enough,
// and else what the narrower ones have found.
std::vector<double> without_rounding(const std::vector<double>& times, const std::vector<double>& values) {
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  std::vector<double> allowed = last_digits(values);
  for (double& move : allowed)
    move = largest_move * std::min(move, coarsest_rounding * (*highest - *lowest));

  std::vector<double> result = values;
  const std::size_t n = values.size();
  for (std::size_t half = least_rows / 2; 2 * half <= n; half *= 2) {
    std::vector<double> moves(n);
    for (std::size_t middle = 0; middle < n + half; middle += half) {
      const std::size_t first = std::min(std::max(middle, half) - half, n - 2 * half);
      const std::vector<double> window(&values[first], &values[first] + 2 * half);
      const std::vector<double> residuals = residuals_of_fit(&times[first], window);
      // A supply that is never negative must stay so.
      const auto [low, high] = std::minmax_element(window.begin(), window.end());
      bool fits = true;
      for (std::size_t i = 0; i < window.size(); ++i) {
        const double fit = window[i] - residuals[i];
        fits &=
            std::abs(residuals[i]) <= allowed[first + i] && (fit >= 0 || *low < 0) && (fit <= 0 || *high > 0);
      }
      for (std::size_t i = std::max(middle, half) - half;
           fits && *low < *high && i < std::min(middle + half, n); ++i) {
        const double distance =
            (static_cast<double>(i) - static_cast<double>(middle)) / static_cast<double>(half);
        moves[i] += std::pow(std::cos(M_PI_2 * distance), 2) * (values[i] - residuals[i - first] - result[i]);
      }
    }
    for (std::size_t i = 0; i < n; ++i)
      result[i] += moves[i];
  }
  return result;
}

}  // namespace atwood
