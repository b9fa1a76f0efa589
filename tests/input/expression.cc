#include "atwood/input/expression.h"

#include "atwood/input/time_factors.h"
#include "refusal.h"

namespace atwood {
namespace {

const Expression::Arguments arguments{{2, 3, 5}, 7, {0, 1, 0}, 11};

TEST(Expression, FollowsTheSyntaxOfDealII) {
  const std::pair<std::string, double> cases[] = {{"x + y * z - t", 10},
                                                  {"-x^2", -4},
                                                  {"x^y^2", 512},
                                                  {"x^-1", 0.5},
                                                  {"pow (x, y)", 8},
                                                  {"if(x <= 2 & y != 2, rho, 0)", 11},
                                                  {"x > 2 | ny == 1", 1},
                                                  {"1 || 1 && 0", 1},
                                                  {"x >= 3 ? 1 : 2", 2},
                                                  {"log(exp(x))", 2},
                                                  {"floor(-1.5)", -2},
                                                  {"ceil(1.2)", 2},
                                                  {"int(1.6)", 2},
                                                  {"erf(x) + erfc(x)", 1},
                                                  {"cot(x) * tan(x)", 1},
                                                  {"sec(x) * cos(x) + csc(x) * sin(x)", 2},
                                                  {"min(x, y, z)", 2},
                                                  {"\u22121.e\u22121 + .2E+1", 1.9},
                                                  {"pi", M_PI}};
  for (const auto& [text, value] : cases)
    EXPECT_NEAR(Expression::from_text(text).scalar(arguments), value, 1e-14) << text;
}

TEST(Expression, RefusesWhatWouldBeMisread) {
  const std::pair<std::string, std::string> cases[] = {{"x = 1", "assignment"},
                                                       {"if(0.4 < y <= 0.6, 3, 1)", "chains comparisons"},
                                                       {"x == y == z", "chains comparisons"},
                                                       {"x != y < z", "chains comparisons"},
                                                       {"if(x = 1, 2, 3)", "assignment"},
                                                       {"0,5", "decimal comma"},
                                                       {"x, y", "one value"},
                                                       {"1,", "one value"},
                                                       {"rand()", "unknown name"},
                                                       {"sqr(x)", "did you mean \"sqrt\""},
                                                       {"1 / 0", "finite"},
                                                       {"sqrt(-1)", "finite"},
                                                       {"nan", "unknown name"},
                                                       {"1e999", "cannot read"},
                                                       {"2 x", "cannot read"},
                                                       {"(x", "cannot read"},
                                                       {"x\u00B2", "cannot read"},
                                                       {"; 1", "missing"},
                                                       {"1; 2; 3; 4", "three"},
                                                       {std::string(10001, '1'), "at most"}};
  for (const auto& [text, cause] : cases)
    EXPECT_TRUE(is_refused([&text = text] { Expression::from_text(text); }, {cause})) << text;
}

TEST(Expression, InverseHyperbolicFunctionsKeepTheirDigits) {
  EXPECT_NEAR(Expression::from_text("asinh(-1e9)").scalar({}), -std::log(2e9), 1e-14);
  EXPECT_NEAR(Expression::from_text("atanh(1e-20) * 1e20").scalar({}), 1, 1e-15);
}

TEST(Expression, RoundsAConditionAsDealIIDoes) {
  EXPECT_EQ(Expression::from_text("if(0.3, 1, 2); 0.3 & 1; 0.3 ? 1 : 2").vector({}), Point(2, 0, 1));
}

TEST(TimeFactors, FindsWhatDependsOnTimeAlone) {
  const auto factors = [](const std::string& text) { return TimeFactors(text, {"x", "y"}); };
  using Texts = std::set<std::string>;
  EXPECT_EQ(factors("x * sin(t) / (1e-3 + t)").formulas, Texts{"1*(sin(t))/((1e-3+t))"});
  EXPECT_EQ(factors("if(t > 1 & x < 2, y, 0)").formulas, (Texts{"if(t>1,1,0)", "t>1"}));
  EXPECT_EQ(factors("1 + (t > 1) * (t < 2)").formulas, (Texts{"1+(t>1)*(t<2)", "t>1", "t<2"}));
  for (const char* separable : {"x", "-(x + t) * (y - exp(-t^2))", "t < 1 ? x : y * t", "if(x < 1, t, 0)"})
    EXPECT_TRUE(factors(separable).is_separable) << separable;
  for (const char* entangled : {"sin(x - t)", "x < t", "1 / (x + t)", "x^t", "if(x * t > 1, 1, 0)"})
    EXPECT_FALSE(factors(entangled).is_separable) << entangled;
}

TEST(Expression, KnowsWhatItDependsOn) {
  EXPECT_TRUE(Expression().is_zero());
  EXPECT_TRUE(Expression::from_text("0; 1 - 1").is_zero());
  EXPECT_TRUE(Expression::from_text("0; pi").is_constant());
  EXPECT_FALSE(Expression::from_text("0; pi").is_zero());
  EXPECT_FALSE(Expression::from_text("x").is_zero());
  EXPECT_TRUE(Expression::from_text("0; nx").depends_on_position());
  const Expression field = Expression::from_text("t; rho");
  EXPECT_TRUE(field.depends_on_time() && field.depends_on_density() && !field.depends_on_position());
}

TEST(Expression, CopiesOutliveTheOriginal) {
  Expression original = Expression::from_text("y; 4; x");
  const Expression copy = original;
  original = {};
  EXPECT_EQ(copy.vector(arguments), Point(3, 4, 2));
}

TEST(Expression, WrapsAFunction) {
  const auto field = Expression::from_function([](const auto& at) { return at.position[0] * at.time; });
  EXPECT_EQ(field.scalar(arguments), 14);
  EXPECT_FALSE(field.is_constant());
}

}  // namespace
}  // namespace atwood
