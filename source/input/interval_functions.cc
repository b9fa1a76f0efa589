#include "atwood/input/interval_functions.h"

#include <cmath>
#include <map>
#include <numeric>

namespace atwood {

namespace {

using Intervals = const std::vector<Interval>&;
constexpr double infinity = all_numbers[1];

Interval sorted(double a, double b) {
  return std::isnan(a) || std::isnan(b) ? all_numbers : Interval{std::min(a, b), std::max(a, b)};
}

template <typename Function>
Interval monotone(const Interval& a, Function function, const Interval& domain = all_numbers) {
  return sorted(function(std::clamp(a[0], domain[0], domain[1])),
                function(std::clamp(a[1], domain[0], domain[1])));
}

Interval sum_of(const Interval& a, const Interval& b) {
  return sorted(a[0] + b[0], a[1] + b[1]);
}

Interval negative(const Interval& a) {
  return {-a[1], -a[0]};
}

Interval product_of(const Interval& a, const Interval& b) {
  const auto times = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
  return hull(sorted(times(a[0], b[0]), times(a[0], b[1])), sorted(times(a[1], b[0]), times(a[1], b[1])));
}

Interval inverse(const Interval& a) {
  if (a[0] < 0 ? a[1] > 0 : a[1] == 0)
    return all_numbers;
  return {a[1] == 0 ? -infinity : 1 / a[1], a[0] == 0 ? infinity : 1 / a[0]};
}

Interval quotient(const Interval& a, const Interval& b) {
  if (b[0] == b[1] && b[0] != 0)
    return sorted(a[0] / b[0], a[1] / b[0]);
  return product_of(a, inverse(b));
}

Interval magnitude(const Interval& a) {
  return {std::max({a[0], -a[1], 0.}), std::max(-a[0], a[1])};
}

Interval power(const Interval& a, const Interval& b) {
  const auto to = [](double exponent) { return [=](double x) { return std::pow(x, exponent); }; };
  if (b[0] != b[1] && a[0] < 0)
    return all_numbers;
  if (b[0] != b[1] || b[0] != std::round(b[0]))
    return hull(monotone(a, to(b[0]), {0, infinity}), monotone(a, to(b[1]), {0, infinity}));
  const Interval result = monotone(std::fmod(b[0], 2) == 0 ? magnitude(a) : a, to(std::abs(b[0])));
  return b[0] < 0 ? inverse(result) : result;
}

/// Whether the interval holds `place` plus a multiple of `period`.
bool passes(const Interval& a, double place, double period) {
  return std::ceil((a[0] - place) / period) <= std::floor((a[1] - place) / period);
}

template <typename Function>
Interval wave(const Interval& a, Function function, double crest) {
  const Interval ends = monotone(a, function);
  return {passes(a, crest + M_PI, 2 * M_PI) ? -1 : std::max(ends[0], -1.),
          passes(a, crest, 2 * M_PI) ? 1 : std::min(ends[1], 1.)};
}

Interval sine(const Interval& a) {
  return wave(
      a, [](double x) { return std::sin(x); }, M_PI_2);
}

Interval cosine(const Interval& a) {
  return wave(
      a, [](double x) { return std::cos(x); }, 0);
}

Interval truth(bool always, bool sometimes) {
  return {always ? 1. : 0., sometimes ? 1. : 0.};
}

Interval less(const Interval& a, const Interval& b) {
  return truth(a[1] < b[0], a[0] < b[1]);
}

Interval equal(const Interval& a, const Interval& b) {
  return truth(a[0] == b[1] && a[1] == b[0], a[0] <= b[1] && b[0] <= a[1]);
}

Interval opposite(const Interval& truth) {
  return {1 - truth[1], 1 - truth[0]};
}

Interval rounded(const Interval& a) {
  return {std::round(a[0]), std::round(a[1])};
}

/// As `&`, `|` and `if` read a number.
Interval as_truth(const Interval& a) {
  return opposite(equal(rounded(a), {0, 0}));
}

Interval choice(const Interval& truth, const Interval& a, const Interval& b) {
  return truth[0] == 1 ? a : truth[1] == 0 ? b : hull(a, b);
}

Interval least(const Interval& a, const Interval& b) {
  return {std::min(a[0], b[0]), std::min(a[1], b[1])};
}

Interval greatest(const Interval& a, const Interval& b) {
  return {std::max(a[0], b[0]), std::max(a[1], b[1])};
}

template <Interval (*Join)(const Interval&, const Interval&)>
Interval folded(Intervals a) {
  return std::accumulate(a.begin() + 1, a.end(), a[0], Join);
}

template <double (*Function)(double)>
Interval on_all(Intervals a) {
  return monotone(a[0], Function);
}

template <double (*Function)(double)>
Interval on_positive(Intervals a) {
  return monotone(a[0], Function, {0, infinity});
}

template <double (*Function)(double)>
Interval within_one(Intervals a) {
  return monotone(a[0], Function, {-1, 1});
}

}  // namespace

IntervalFunction interval_function(const std::string& name) {
  static const std::map<std::string, IntervalFunction> functions{
      {"+", folded<sum_of>},
      {"-", [](Intervals a) { return sum_of(a[0], negative(a[1])); }},
      {"*", folded<product_of>},
      {"/", folded<quotient>},
      {"^", folded<power>},
      {"<", folded<less>},
      {">", [](Intervals a) { return less(a[1], a[0]); }},
      {"<=", [](Intervals a) { return opposite(less(a[1], a[0])); }},
      {">=", [](Intervals a) { return opposite(less(a[0], a[1])); }},
      {"==", folded<equal>},
      {"!=", [](Intervals a) { return opposite(equal(a[0], a[1])); }},
      {"&", [](Intervals a) { return least(as_truth(a[0]), as_truth(a[1])); }},
      {"|", [](Intervals a) { return greatest(as_truth(a[0]), as_truth(a[1])); }},
      {"?",
       [](Intervals a) {
         return choice(opposite(equal(a[0], {0, 0})), a[1], a[2]);
       }},
      {"if", [](Intervals a) { return choice(as_truth(a[0]), a[1], a[2]); }},
      {"pow", folded<power>},
      {"min", folded<least>},
      {"max", folded<greatest>},
      {"sum", folded<sum_of>},
      {"avg",
       [](Intervals a) {
         return quotient(folded<sum_of>(a), {1. * a.size(), 1. * a.size()});
       }},
      {"abs", [](Intervals a) { return magnitude(a[0]); }},
      {"sign",
       [](Intervals a) {
         return monotone(a[0], [](double x) { return x == 0 ? 0 : std::copysign(1., x); });
       }},
      {"int", on_all<std::round>},
      {"rint", [](Intervals a) { return monotone(a[0], [](double x) { return std::floor(x + 0.5); }); }},
      {"floor", on_all<std::floor>},
      {"ceil", on_all<std::ceil>},
      {"exp", on_all<std::exp>},
      {"sqrt", on_positive<std::sqrt>},
      {"log", on_positive<std::log>},
      {"ln", on_positive<std::log>},
      {"log2", on_positive<std::log2>},
      {"log10", on_positive<std::log10>},
      {"erf", on_all<std::erf>},
      {"erfc", on_all<std::erfc>},
      {"sin", [](Intervals a) { return sine(a[0]); }},
      {"cos", [](Intervals a) { return cosine(a[0]); }},
      {"tan", [](Intervals a) { return passes(a[0], M_PI_2, M_PI) ? all_numbers : on_all<std::tan>(a); }},
      {"cot", [](Intervals a) { return quotient(cosine(a[0]), sine(a[0])); }},
      {"csc", [](Intervals a) { return inverse(sine(a[0])); }},
      {"sec", [](Intervals a) { return inverse(cosine(a[0])); }},
      {"asin", within_one<std::asin>},
      {"acos", within_one<std::acos>},
      {"atan", on_all<std::atan>},
      {"atan2",
       [](Intervals) {
         return Interval{-M_PI, M_PI};
       }},
      {"sinh", on_all<std::sinh>},
      {"cosh", [](Intervals a) { return on_all<std::cosh>({magnitude(a[0])}); }},
      {"tanh", on_all<std::tanh>},
      {"asinh", on_all<std::asinh>},
      {"acosh",
       [](Intervals a) {
         return on_all<std::acosh>({greatest(a[0], {1, 1})});
       }},
      {"atanh", within_one<std::atanh>},
      {"noise", [](Intervals) {
         return Interval{-1, 1};
       }}};
  const auto found = functions.find(name);
  return found != functions.end() ? found->second : [](Intervals) { return all_numbers; };
}

}  // namespace atwood
