#include "atwood/mesh/straighten.h"
#include "gmsh_fixture.h"

namespace atwood {
namespace {

class GmshCells : public Gmsh {
 protected:
  const std::string graded_quadrilaterals = rectangle + R"(
    Transfinite Curve{1, -3} = 21 Using Progression 1.2; Transfinite Curve{2, 4} = 4;
    Transfinite Surface{1}; Recombine Surface{1};
  )";
  const std::string extrusion = "layer[] = Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; };\n";
};

TEST_F(GmshCells, ParallelogramsStayUnlessSimplicesAreAskedFor) {
  const Grid grid = grid_from(2, {script(graded_quadrilaterals)});
  EXPECT_FALSE(grid.shape.is_simplex);
  EXPECT_EQ(check(grid, 2), "boundary: 46");

  const Grid split = grid_from(2, {script(graded_quadrilaterals), "cells = simplex"});
  EXPECT_EQ(split.n_cells(), 2 * grid.n_cells());
  EXPECT_EQ(check(split, 2), "boundary: 46");
}

TEST_F(GmshCells, RotatedParallelepipedsStay) {
  const Grid grid = grid_from(
      3, {script(graded_quadrilaterals + "Rotate {{1, 2, 0}, {0, 0, 0}, Pi} { Surface{1}; }\n" + extrusion)});
  EXPECT_FALSE(grid.shape.is_simplex);
  EXPECT_EQ(check(grid, 2), "boundary: 212");
}

TEST_F(GmshCells, ThinRectanglesAreFreedOfRoundOff) {
  const std::string layers = R"(
    Point(1) = {0, 0, 0}; Point(2) = {30, 0, 0}; Point(3) = {30, 3, 0}; Point(4) = {0, 3, 0};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
    Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
    Transfinite Curve{1, -3} = 11; Transfinite Curve{2, -4} = 21 Using Progression 1.35;
    Transfinite Surface{1}; Recombine Surface{1};
  )";
  for (const int dimension : {2, 3}) {
    const Grid grid = grid_from(dimension, {script(layers + (dimension == 3 ? extrusion : ""))});
    ASSERT_TRUE(grid.was_straightened);
    for (const Grid::Corners& corners : grid.cells)
      EXPECT_LT(affine_defect(grid, corners), 1e-10);
    check(grid, 90);
  }
}

TEST_F(GmshCells, ASlightTrapezoidIsNotTakenForARectangle) {
  const Grid grid = grid_from(2, {msh({"0 0 0", "1 0 0", "1 1.0001 0", "0 1 0"}, {"3 2 1 1 1 2 3 4"})});
  EXPECT_FALSE(grid.shape.is_simplex);
  EXPECT_EQ(grid.bends.size(), 1);
}

TEST_F(GmshCells, GeneralQuadrilateralsAreSplit) {
  const Grid grid = grid_from(2, {script(rectangle + "Recombine Surface{1};\n")});
  EXPECT_TRUE(has_notice(grid, "triangles"));
  EXPECT_EQ(check(grid, 2), "boundary: 24");
}

TEST_F(GmshCells, AConcaveQuadrilateralIsCutInside) {
  check(grid_from(2, {msh({"0 0 0", "5 -1 0", "4 0 0", "5 1 0"}, {"3 2 1 1 1 2 3 4"})}), 4);
}

TEST_F(GmshCells, HexahedraAndPrismsAreSplitConformingly) {
  const Grid grid = grid_from(
      3, {script(rectangle + "Mesh.RecombinationAlgorithm = 0; Recombine Surface{1};\n" + extrusion +
                 "Physical Surface(\"low\") = {1}; Physical Surface(\"high\") = {layer[0]};\n"
                 "Physical Surface(\"in\") = {layer[5]}; Physical Surface(\"out\") = {layer[3]};\n"),
          "periodic = low: high, in: out"});
  EXPECT_TRUE(has_notice(grid, "tetrahedra"));
  EXPECT_EQ(check(grid, 2, {2, 0, 1}), "boundary: 64");
}

TEST_F(GmshCells, APyramidOnACubeIsSplitConformingly) {
  const Grid grid =
      grid_from(3, {msh({"0 0 0", "1 0 0", "1 1 0", "0 1 0", "0 0 1", "1 0 1", "1 1 1", "0 1 1", "0.5 0.5 2"},
                        {"5 2 1 1 1 2 3 4 5 6 7 8", "7 2 1 1 5 6 7 8 9"})});
  EXPECT_EQ(check(grid, 4. / 3), "boundary: 14");
}

TEST_F(GmshCells, StraightCellsOfTheSecondOrderAreNotCurved) {
  const Grid grid = grid_from(2, {script(rectangle + "Mesh.ElementOrder = 2; Reverse Surface{1};\n")});
  EXPECT_FALSE(grid.is_curved());
  EXPECT_EQ(check(grid, 2), "boundary: 24");
}

TEST_F(GmshCells, RefusesBadCells) {
  const std::vector<std::string> nodes{"0 0 0", "1 0 0", "0 1 0", "1 1 0", "0 -1 0"};
  EXPECT_TRUE(is_refused(2, {msh(nodes, {"2 2 1 1 1 3 5"})}, "degenerate"));
  EXPECT_TRUE(is_refused(2, {msh(nodes, {"3 2 1 1 1 2 3 4"})}, "tangled"));
  EXPECT_TRUE(is_refused(2, {msh(nodes, {"2 2 1 1 1 2 3", "2 2 1 1 1 2 4"})}, "overlap"));
  EXPECT_TRUE(is_refused(2, {msh(nodes, {"2 2 1 1 1 2 3", "2 2 1 1 1 2 4", "2 2 1 1 1 2 5"})}, "manifold"));
}

}  // namespace
}  // namespace atwood
