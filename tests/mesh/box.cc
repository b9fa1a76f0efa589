#include <cmath>

#include "atwood/input/parameters.h"
#include "atwood/mesh/mesh_settings.h"
#include "checks.h"

namespace atwood {
namespace {

TEST(Box, DefaultsToTheUnitBox) {
  for (const int dimension : {2, 3}) {
    const Mesh mesh(grid_from(dimension, {}), Communicator());
    EXPECT_FALSE(mesh.shape().is_simplex);
    EXPECT_EQ(mesh.bounding_box()[0], Point());
    EXPECT_EQ(mesh.bounding_box()[1], Point(1, 1, dimension - 2));
  }
}

TEST(Box, NamesItsSides) {
  const Mesh mesh(grid_from(3, {"subdivisions = 2, 3, 4", "cells = simplex"}), Communicator());
  EXPECT_EQ(describe_boundaries(mesh), "left: 24, right: 24, bottom: 16, top: 16, back: 12, front: 12");
  EXPECT_EQ(mesh.boundary_numbers(), std::vector(6, -1));
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < mesh.shape().n_faces(); ++f)
      if (const int side = mesh.faces()[cell.faces[f]].boundary; side != Mesh::interior) {
        EXPECT_NEAR(cell.map.outward_normal(f)[side / 2], side % 2 == 0 ? -1 : 1, 1e-14);
      }
}

TEST(Box, CutsSquaresFromLowerLeftToUpperRight) {
  const Mesh mesh(grid_from(2, {"subdivisions = 1", "cells = simplex"}), Communicator());
  for (const Mesh::Cell& cell : mesh.cells()) {
    EXPECT_EQ(cell.map.vertex(0), Point(0, 0));
    EXPECT_EQ(cell.map.vertex(2), Point(1, 1));
  }
}

TEST(Box, StretchingKeepsTheCorners) {
  const Grid grid = grid_from(2, {"lower corner = 0, -2", "upper corner = 0.5, 2", "subdivisions = 1, 4",
                                  "stretching = x; 7 + sinh(y)"});
  EXPECT_EQ(grid.vertices.front(), Point(0, -2));
  EXPECT_EQ(grid.vertices.back(), Point(0.5, 2));
  EXPECT_NEAR(grid.vertices[6][1], 2 * std::sinh(1) / std::sinh(2), 1e-14);
}

TEST(Box, PeriodicSidesAreNoBoundaries) {
  const Mesh mesh(grid_from(3, {"subdivisions = 2", "periodic = x, z"}), Communicator());
  EXPECT_EQ(describe_boundaries(mesh), "bottom: 4, top: 4");
}

TEST(Box, CountsItsCellsBeforeMakingThem) {
  const Parameters parameters =
      Parameters::from_text("set dimension = 3", {"mesh/subdivisions=1e6", "mesh/cells=simplex"});
  EXPECT_EQ(MeshSettings(parameters.root()).n_box_cells(), 6'000'000'000'000'000'000);
}

TEST(Box, RefusesBadSettings) {
  EXPECT_TRUE(is_refused(2, {"subdivisions = 1, 2, 3"}, "expected 2 numbers"));
  EXPECT_TRUE(is_refused(3, {"subdivisions = 100000"}, "32-bit indices"));
  EXPECT_TRUE(is_refused(2, {"upper corner = 1, 0"}, "exceed the lower corner in y"));
  EXPECT_TRUE(is_refused(2, {"stretching = x; (y - 0.5)^2"}, "must rise strictly"));
  EXPECT_TRUE(is_refused(2, {"stretching = -x; y"}, "must rise strictly"));
  EXPECT_TRUE(is_refused(2, {"stretching = x + y; y"}, "only on x"));
  EXPECT_TRUE(is_refused(2, {"stretching = log(x); y"}, "finite"));
  EXPECT_TRUE(is_refused(2, {"periodic = z"}, "not an axis"));
  EXPECT_TRUE(is_refused(2, {"periodic = x, x"}, "left to pair"));
  EXPECT_TRUE(is_refused(2, {"file constants = h = 1"}, ".geo"));
}

}  // namespace
}  // namespace atwood
