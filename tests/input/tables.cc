#include <random>

#include "atwood/input/formula_text.h"
#include "atwood/input/lookup_table.h"
#include "atwood/input/noise.h"
#include "refusal.h"

namespace atwood {
namespace {

LookupTable table_of(const std::string& text) {
  return {NumberRows(text, "tide.csv"), "tide.csv"};
}

TEST(Tables, ReadAsSpreadsheetsSaveThem) {
  for (const char* text :
       {"0,1.5\n2,-2.5\n", "t,height\n0,1.5\n2,-2.5", "Tide, at the pier\nt,h\n\n0, 1.5\n,\n2, -2.5\n",
        "\uFEFFt;h\r\n0;1,5\r\n;\r\n2;-2,5\r\n", "t\th\n2\t-2,5\n0\t1,5\n", "Tide in 2024\n0 1.5\n2  -2.5\n",
        "\"t\",\"h\"\n\"0\",\"1,5\"\n\"2\",\"\u22122,5\"\n", "sep=;\n;0;1.5;;\n;+2E0;-2.5;;\n",
        "# t h\n0,1.5\n0,1.5\n2,-2.5\n# end\n"}) {
    const double time = 0.5;
    EXPECT_DOUBLE_EQ(table_of(text)(&time), 0.5) << text;
  }
}

TEST(Tables, RefuseWhatIsAmbiguous) {
  const std::pair<std::string, std::string> cases[] = {
      {"0\t1,500\n2\t2,500\n", "tide.csv:1: \"1,500\" is ambiguous"},
      {"0;1,5\n2;2.5\n", "one decimal mark"},
      {"t,h\n0,5,1,5\n2,5,2,5\n", "decimal commas"},
      {"0,1.O\n1,2\n2,3\n", "tide.csv:1: \"1.O\""},
      {"0,1\n1,\n2,3\n", "tide.csv:2"},
      {"0,1\n1,2\n1,3\n", "tide.csv:3: gives another value"},
      {"0,0,1\n0,1,2\n1,0,3\n", "no row for (1, 1)"},
      {"0,1\n", "needs two"},
      {"t,h\n", "no rows of numbers"}};
  for (const auto& one : cases)
    EXPECT_TRUE(is_refused([&] { table_of(one.first); }, {one.second})) << one.first;
}

TEST(Tables, HoldAMultilinearFunctionOnAnyGrid) {
  const auto exact = [](double x, double y, double z) { return 1 + 2 * x - y * z + x * y * z; };
  std::string text;
  for (const int z : {5, 1, -2})
    for (const int x : {0, 3})
      for (const int y : {1, 2, 7})
        text += std::to_string(x) + "," + std::to_string(y) + "," + std::to_string(z) + "," +
                std::to_string(static_cast<int>(exact(x, y, z))) + "\n";
  const LookupTable table = table_of(text);
  const std::array<double, 3> inside{0.7, 4.2, -0.3}, outside{0.7, 7.1, 0};
  EXPECT_NEAR(table(inside.data()), exact(0.7, 4.2, -0.3), 1e-13);
  EXPECT_TRUE(table.covers(inside.data()));
  EXPECT_FALSE(table.covers(outside.data()));
}

TEST(Noise, IsBoundedSmoothAndOfUnitScale) {
  std::mt19937 generator(1);
  std::uniform_real_distribution<double> place(-1000, 1000);
  constexpr int n_samples = 5000;
  double mean = 0, square = 0, near = 0, far = 0, other_seed = 0;
  for (int i = 0; i < n_samples; ++i) {
    const double x = place(generator), y = place(generator), z = place(generator);
    const double value = noise(x, y, z, 1);
    ASSERT_LE(std::abs(value), 1);
    ASSERT_LT(std::abs(noise(x + 1e-3, y, z, 1) - 2 * value + noise(x - 1e-3, y, z, 1)), 2e-5);
    mean += value;
    square += value * value;
    near += value * noise(x, y + 0.2, z, 1);
    far += value * noise(x, y + 2, z, 1);
    other_seed += value * noise(x, y, z, 2);
  }
  EXPECT_NEAR(mean / n_samples, 0, 0.03);
  EXPECT_GT(square / n_samples, 0.1);
  EXPECT_GT(near / square, 0.8);
  EXPECT_NEAR(far / square, 0, 0.06);
  EXPECT_NEAR(other_seed / square, 0, 0.06);
}

TEST(FormulaText, TellsWhatIsAffine) {
  for (const char* text : {"1000*(1-2e-4*(T-293))", "-T/sin(x)^2+(u-1e-3)*t", "if(x<1,2,3)*u", "x"})
    EXPECT_TRUE(is_affine_in(text, {"T", "u"})) << text;
  for (const char* text : {"T*u", "1/T", "T^2", "(T)^(2)", "abs(u)", "T>0", "x<1?T:0", "(T+1)*(2-T)"})
    EXPECT_FALSE(is_affine_in(text, {"T", "u"})) << text;
}

}  // namespace
}  // namespace atwood
