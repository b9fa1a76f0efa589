#include <gtest/gtest.h>
#include <cmath>
#include <random>
#include "atwood/input/expression.h"
#include "atwood/input/unrounding.h"

namespace atwood {

namespace {

TEST(Enclosure, HoldsEveryValueAndShrinksToIt) {
  std::mt19937 generator(1);
  const auto draw = [&] { return std::uniform_real_distribution(-4., 4.)(generator); };
  for (const char* text : {"-x^2 + 2^-y*3",
                           "x - y - t",
                           "x / y / 2",
                           "2^x^2 / 1e+3",
                           "(x - 1)^3 + y^-2",
                           "abs(x)^1.5",
                           "-x*-y",
                           "sin(3*x) * cos(y)",
                           "tan(x) + cot(y)",
                           "sec(x) - csc(y)",
                           "exp(-x^2) + log(y) + sqrt(t)",
                           "min(x, y, 1) - max(x, t)",
                           "x > 1 ? y < 0 ? 1 : 2 : t >= 2 ? 3 : 4",
                           "if(x < 0 & y <= 1 | t == 2, x, y)",
                           "(x != 1) + (x > 0 && y > 0)",
                           "floor(x) + ceil(y) + int(t) + rint(x) + sign(y)",
                           "cosh(x) + sinh(y) + tanh(t)",
                           "asin(x / 4) + acos(y / 4) + atan(t)",
                           "erf(x) * erfc(y)",
                           "pow(abs(x), y)",
                           "sum(x, y) + avg(x, t) + pi",
                           "ln(x) + log2(y) + log10(t)",
                           "asinh(x) + acosh(y) + atanh(t / 5)"}) {
    const Expression formula = Expression::from_text(text);
    for (int trial = 0; trial < 300; ++trial) {
      const Point at{draw(), draw(), draw()};
      const double value = formula.scalar({{at[0], at[1]}, at[2]});
      for (const double width : {0., 0.1, 2.}) {
        const auto around = [&](double center) {
          return Interval{center - width * std::abs(draw()), center + width * std::abs(draw())};
        };
        const auto [lowest, highest] =
            formula.enclose({{around(at[0]), around(at[1]), Interval{}}, around(at[2])});
        const double slack = 1e-12 * (1 + std::abs(value));
        EXPECT_FALSE(value < lowest - slack || value > highest + slack) << text;
        EXPECT_TRUE(width > 0 || std::isnan(value) || highest - lowest <= slack) << text;
      }
    }
  }
}

TEST(Enclosure, KnowsNothingOfAFunctionAndThatZeroStaysZero) {
  EXPECT_EQ(Expression::from_function([](const Expression::Arguments&) { return 1.; }).enclose({}),
            all_numbers);
  ArgumentRanges ranges;
  ranges.density = {0, 0};
  EXPECT_EQ(Expression::from_text("rho * u").enclose(ranges), (Interval{0, 0}));
}

TEST(Unrounding, FindsTheCurveAndKeepsASpike) {
  std::vector<double> times(4000), values(times.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    times[i] = 0.002 * static_cast<double>(i);
    values[i] = std::round(1000 * std::sin(times[i])) / 1000;
  }
  values[3000] = 2;
  const std::vector<double> smooth = without_rounding(times, values);
  EXPECT_EQ(smooth[3000], 2);
  for (std::size_t i = 0; i < times.size(); ++i)
    EXPECT_NEAR(smooth[i], i < 2500 ? std::sin(times[i]) : values[i], i < 2500 ? 2e-4 : 7.5e-4) << i;
}

TEST(Unrounding, LeavesASwitchAlone) {
  std::vector<double> times(500), values(times.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    times[i] = static_cast<double>(i);
    values[i] = i < 230 ? 0 : 1;
  }
  EXPECT_EQ(without_rounding(times, values), values);
}

}  // namespace

}  // namespace atwood
