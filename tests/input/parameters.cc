#include "sample.h"

namespace atwood {
namespace {

TEST(Parameters, ReadsEveryKindOfKey) {
  const Sample sample(sample_prm, {"output/times=1, 2 * width", "time/tolerance=1e-3"});
  EXPECT_EQ(sample.corner, Point(-0.5, 0.05));
  EXPECT_EQ(sample.subdivisions, (std::vector{8, 4}));
  EXPECT_TRUE(sample.is_simplex && sample.is_verbose);
  EXPECT_EQ(sample.end_time, 2 * M_PI);
  EXPECT_EQ(sample.steps, 20);
  EXPECT_EQ(sample.tolerance, 1e-3);
  EXPECT_EQ(sample.times, (std::vector{1., 0.1}));
  EXPECT_EQ(sample.probes, (std::vector<Point>{{0, 1}, {2, 3}}));
  EXPECT_EQ(sample.velocity.vector({{-1, 2}, 3, {1, 0}}), Point(-2, 3));
}

TEST(Parameters, DefaultsFitBothDimensions) {
  EXPECT_EQ(Sample(Parameters()).corner, Point(1, 1));
  const Sample sample("set dimension = 3");
  EXPECT_EQ(sample.corner, Point(1, 1, 1));
  EXPECT_TRUE(sample.velocity.is_zero() && sample.file.empty() && !sample.steps);
}

TEST(Parameters, OverridesApplyInOrderAndMayUnset) {
  EXPECT_EQ(Sample(sample_prm, {"time/steps=1", " Time / Steps = 0.3 / 0.1"}).steps, 3);
  EXPECT_FALSE(Sample(sample_prm, {"time/steps="}).steps);
  EXPECT_EQ(Sample(sample_prm, {"time/end time="}).end_time, 1);
  EXPECT_TRUE(is_override_refused("time/steps", {"--set", "key=value"}));
  EXPECT_TRUE(is_override_refused("time//steps=1", {"name is missing"}));
}

TEST(Parameters, OverridesReplaceConstantsInPlace) {
  EXPECT_EQ(Sample(sample_prm, {"constants=Re = 10"}).corner[1], 0.2);
  EXPECT_EQ(Sample(sample_prm, {"constants=n = Re / 4", "time/steps=n"}).steps, 10);
  EXPECT_TRUE(is_override_refused("constants=widht = 1", {"did you mean \"width\""}));
}

TEST(Parameters, RefusesBadConstants) {
  EXPECT_TRUE(is_text_refused("set constants = a = 0,5", {"<text>:1", "decimal comma"}));
  EXPECT_TRUE(is_text_refused("set constants = a = b, b = 1", {"constants/a", "unknown name \"b\""}));
  EXPECT_TRUE(is_text_refused("set constants = a = 1, a = 2", {"twice"}));
  for (const std::string name : {"x", "pi", "sin", "2a", "a b", ""})
    EXPECT_TRUE(is_text_refused("set constants = " + name + " = 1", {"cannot name"}));
  EXPECT_TRUE(is_override_refused("constants=nx = 8", {"fields/velocity", "both a constant and a variable"}));
}

TEST(Parameters, RefusesBadValues) {
  EXPECT_TRUE(is_text_refused("\nsubsection time\nset end time = 0,5\nend",
                              {"<text>:3: time/end time: ", "decimal comma"}));
  EXPECT_TRUE(is_override_refused("time/end time=-1", {"from 0 to"}));
  EXPECT_TRUE(is_override_refused("time/end time=x", {"unknown name \"x\""}));
  EXPECT_TRUE(is_override_refused("time/steps=2.5", {"integer"}));
  EXPECT_TRUE(is_override_refused("time/steps=1e300", {"integer"}));
  EXPECT_TRUE(is_override_refused("dimension=1", {"from 2 to 3"}));
  EXPECT_TRUE(is_override_refused("mesh/cells=simplx", {"hypercube", "did you mean \"simplex\""}));
  EXPECT_TRUE(is_override_refused("mesh/upper corner=0,5, 1", {"2 components", "decimal comma"}));
  EXPECT_TRUE(is_override_refused("output/probes=0, 1; 2", {"2 components"}));
  EXPECT_TRUE(is_override_refused("fields/velocity=1, 0", {"2 components with \";\""}));
  EXPECT_TRUE(is_override_refused("fields/density=1; 0", {"1 component"}));
  EXPECT_TRUE(is_override_refused("fields/density=nx", {"unknown name \"nx\""}));
}

TEST(Parameters, SuggestsWhatAnUnknownNameMeans) {
  EXPECT_TRUE(is_text_refused("subsection time\nset setps = 1\nend",
                              {"<text>:2: time/setps: unknown key", "\"steps\"?"}));
  EXPECT_TRUE(is_text_refused("\nsubsection tmie\nend", {"<text>:2", "unknown subsection", "\"time\"?"}));
  EXPECT_TRUE(is_override_refused("mesh/steps=", {"\"steps\" in subsection \"time\""}));
  EXPECT_TRUE(is_override_refused("walls/friction=1", {"in subsection \"walls/<wall>\""}));
  EXPECT_TRUE(is_override_refused("time/colour=1", {"end time, steps, tolerance"}));
  EXPECT_TRUE(
      is_text_refused("set constans = a = 1\nsubsection time\nset steps = a\nend", {"\"constants\"?"}));
}

TEST(Parameters, ListingReadsBack) {
  const Sample sample(sample_prm, {"output/directory=run #1\\", "constants=Re=10", "mesh/file=a.msh"});
  for (const bool with_help : {false, true}) {
    const Sample copy(sample.parameters.as_prm(with_help));
    EXPECT_EQ(copy.listing(), sample.listing());
    EXPECT_EQ(copy.directory, "run #1\\");
    EXPECT_EQ(copy.corner, sample.corner);
  }
}

TEST(Parameters, ListingLeavesUnsetWhatIsAskedAbout) {
  const auto has_cells = [](const Sample& sample) {
    return sample.parameters.root().subsection("mesh", "").is_set("cells");
  };
  const Sample sample("");
  EXPECT_FALSE(has_cells(sample));
  EXPECT_FALSE(has_cells(Sample(sample.listing())));
}

TEST(Parameters, ReferenceShowsDefaultsAndPlaceholders) {
  const std::string reference = Sample(sample_prm).parameters.as_markdown();
  EXPECT_EQ(reference, Sample("").parameters.as_markdown());
  EXPECT_NE(reference.find("| `steps` | not set | integer from 1 to 1000 | How many. |"), std::string::npos);
  EXPECT_NE(reference.find("## `walls/<wall>`"), std::string::npos);
}

}  // namespace
}  // namespace atwood
