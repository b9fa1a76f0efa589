#include "gmsh_fixture.h"

namespace atwood {
namespace {

using GmshBoundaries = Gmsh;

TEST_F(GmshBoundaries, UntaggedFacesFormOneBoundary) {
  EXPECT_EQ(check(grid_from(2, {script(rectangle + "Physical Curve(\"lid\") = {3};\n")}), 2),
            "lid: 8, boundary: 16");
  EXPECT_EQ(check(grid_from(2, {script(rectangle + "Physical Curve(\"boundary\") = {3};\n")}), 2),
            "boundary: 8, untagged boundary: 16");
}

TEST_F(GmshBoundaries, TaggedInteriorFacesAreIgnored) {
  const Grid grid = grid_from(2, {script(rectangle + R"(
    Point(5) = {0.5, 0.5, 0, h}; Point(6) = {1.5, 0.5, 0, h}; Line(5) = {5, 6}; Curve{5} In Surface{1};
    Physical Curve("interface") = {5};
  )")});
  EXPECT_EQ(check(grid, 2), "boundary: 24");
  EXPECT_TRUE(has_notice(grid, "interface"));
}

TEST_F(GmshBoundaries, DuplicateNodesMakeAWallOnlyIfItIsTagged) {
  const std::string two_parts = R"(
    SetFactory("OpenCASCADE");
    Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};
    Transfinite Curve{:} = 3; Transfinite Curve{2} = 4;
  )";
  EXPECT_TRUE(is_refused(2, {script(two_parts)}, "two nodes lie at (1, "));
  const std::string walled =
      script(two_parts + "Physical Curve(1) = {1:8}; Physical Curve(2) = {4}; Physical Curve(3) = {6};\n");
  EXPECT_TRUE(has_notice(grid_from(2, {walled, "periodic = 2: 3"}), "wall"));
  EXPECT_TRUE(is_refused(2, {walled}, "2 pieces"));
  EXPECT_TRUE(grid_from(2, {script(two_parts + "Coherence;\n")}).notices.empty());
}

TEST_F(GmshBoundaries, SeparatePiecesAreRefused) {
  const std::string square = "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 1, 1};\n";
  EXPECT_TRUE(is_refused(2, {script(square + "Disk(2) = {0.5, 0.5, 0, 0.2};\n")}, "2 pieces"));
  EXPECT_TRUE(is_refused(2, {script(square + "Rectangle(2) = {1, 1, 0, 1, 1}; Coherence;\n")}, "2 pieces"));
}

TEST_F(GmshBoundaries, GmshsWarningsArePassedOn) {
  EXPECT_TRUE(has_notice(grid_from(2, {script(rectangle + "Warning(\"thin lid\");\n")}), "thin lid"));
}

TEST_F(GmshBoundaries, NamesIgnoreCaseAndMayBeQuoted) {
  const std::string key = script(rectangle + R"(
    Transfinite Curve{:} = 3; Physical Curve("Inlet") = {4}; Physical Curve("Outlet") = {2}; Physical Curve("Boundary") = {1};
  )");
  for (const char* pair : {"inlet: outlet", R"("Inlet": "Outlet")", R"("Inlet: Outlet")"})
    EXPECT_EQ(check(grid_from(2, {key, concatenate("periodic = ", pair)}), 2, {2, 0, 0}),
              "Boundary: 2, untagged boundary: 2");
}

TEST_F(GmshBoundaries, TheSmallerOfTwoGroupsGetsTheFace) {
  const Grid grid = grid_from(
      2, {script(rectangle + "Physical Curve(\"all\") = {1:4}; Physical Curve(\"lid\") = {-3};\n")});
  EXPECT_EQ(check(grid, 2), "all: 16, lid: 8");
  EXPECT_TRUE(has_notice(grid, "both"));
}

TEST_F(GmshBoundaries, GroupsOfFormatTwoMayShareAnEntity) {
  const std::string key =
      msh({"0 0 0", "1 0 0", "0 1 0"}, {"1 2 5 0 1 2", "1 2 6 0 2 3", "1 2 0 0 3 1", "2 2 0 0 1 3 2"});
  EXPECT_EQ(check(grid_from(2, {key}), 0.5), "0: 1, 5: 1, 6: 1");
}

TEST_F(GmshBoundaries, PairsAreJoinedByNameOrNumber) {
  const std::string key = script(rectangle + R"(
    Physical Curve("low wall", 1) = {1}; Physical Curve("outlet", 2) = {2};
    Physical Curve("high wall", 3) = {3}; Physical Curve("inlet", 4) = {4};
  )");
  EXPECT_EQ(check(grid_from(2, {key, "periodic = inlet: 2"}), 2, {2, 0}), "low wall: 8, high wall: 8");
  EXPECT_EQ(check(grid_from(2, {key, "periodic = inlet: outlet, high wall: low wall"}), 2, {2, 1}), "");

  EXPECT_TRUE(is_refused(2, {key, "periodic = x"}, "pair of boundaries"));
  EXPECT_TRUE(is_refused(2, {key, "periodic = inlet: exit"}, "\"outlet\""));
  EXPECT_TRUE(is_refused(2, {key, "periodic = inlet: 4"}, "itself"));
  EXPECT_TRUE(is_refused(2, {key, "periodic = inlet: low wall"}, "has 4 faces"));
}

TEST_F(GmshBoundaries, RefusesPairsThatDoNotMatch) {
  const std::string graded = "Transfinite Curve{2, 4} = 5 Using Progression 2;\n";
  EXPECT_TRUE(is_refused(
      2,
      {script(rectangle + graded + "Physical Curve(1) = {2}; Physical Curve(2) = {4};\n"), "periodic = 1: 2"},
      "no partner"));
  const std::string halves = msh({"0 0 0", "1 0 0", "2 0 0", "1 1 0"},
                                 {"1 2 1 1 1 2", "1 2 2 2 2 3", "2 2 1 1 1 2 4", "2 2 1 1 2 3 4"});
  EXPECT_TRUE(is_refused(2, {halves, "periodic = 1: 2"}, "the same way"));
}

}  // namespace
}  // namespace atwood
