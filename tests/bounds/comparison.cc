#include "atwood/bounds/comparison.h"
#include <gtest/gtest.h>
#include <cmath>

namespace atwood {

namespace {

/// The field is called rho.
Interval bounds_after(const char* source, const Interval& start, double time) {
  const Expression formula = Expression::from_text(source);
  ArgumentRanges unit_square;
  unit_square.position = {Interval{0, 1}, Interval{0, 1}, Interval{}};
  return Comparison({{&formula, start}}, nullptr, unit_square).follow({0, time}, time).at_end[0];
}

TEST(Comparison, KeepsTheBarriersOfASourceHoweverStiff) {
  EXPECT_EQ(bounds_after("1e9 * rho * (1 - rho)", {0, 0.5}, 1), (Interval{0, 1}));
  EXPECT_EQ(bounds_after("-1e9 * x * rho", {1, 35}, 1), (Interval{0, 35}));
  EXPECT_EQ(bounds_after("-x * sqrt(rho)", {0.1, 2}, 100), (Interval{0, 2}));
}

TEST(Comparison, EnclosesGrowthAndDecayClosely) {
  for (const double sign : {-1, 1}) {
    const auto [lowest, highest] = bounds_after(sign < 0 ? "-rho" : "rho", {1, 2}, 0.5);
    const double factor = std::exp(sign * 0.5);
    EXPECT_LE(lowest, factor);
    EXPECT_GE(highest, 2 * factor);
    EXPECT_NEAR(lowest / factor, 1, 0.02);
    EXPECT_NEAR(highest / factor, 2, 0.04);
  }
}

TEST(Comparison, GivesUpOnlyTheSideThatBlowsUp) {
  EXPECT_EQ(bounds_after("rho^2", {0, 1}, 2), (Interval{0, all_numbers[1]}));
}

TEST(Comparison, AFluxMovesABoundOnlyOnceItsWallIsThere) {
  const Expression none;
  const auto lowest = [&](double at_wall) {
    return Comparison({{&none, {20, 60}, no_numbers, {-1, 0}, {at_wall, 60}}}, nullptr, {})
        .follow({0, 2}, 2)
        .at_end[0][0];
  };
  EXPECT_EQ(lowest(60), 20);
  EXPECT_NEAR(lowest(21), 19, 1e-12);
}

}  // namespace

}  // namespace atwood
