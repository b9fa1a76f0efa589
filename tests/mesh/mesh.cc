#include <algorithm>
#include <random>
#include <set>

#include "atwood/base/format.h"
#include "atwood/mesh/corner_order.h"
#include "checks.h"

namespace atwood {
namespace {

class EachShape : public testing::TestWithParam<Shape> {
 protected:
  static int dimension() { return GetParam().dimension; }
  static Point unit_periods() { return Point(1, 1, dimension() - 2); }

  static Grid box(std::vector<std::string> keys) {
    keys.emplace_back(GetParam().is_simplex ? "cells = simplex" : "cells = hypercube");
    return grid_from(dimension(), keys);
  }
  static Grid torus(int subdivisions) {
    return box({concatenate("subdivisions = ", subdivisions),
                dimension() == 2 ? "periodic = x, y" : "periodic = x, y, z"});
  }
};

INSTANTIATE_TEST_SUITE_P(Mesh, EachShape,
                         testing::Values(Shape{2, true}, Shape{2, false}, Shape{3, true}, Shape{3, false}),
                         [](const auto& test) {
                           return concatenate(test.param.is_simplex ? "Simplex" : "Hypercube",
                                              test.param.dimension);
                         });

/// The same cells in another order, each with its corners in another order.
Grid shuffled(Grid grid) {
  std::mt19937 random(1);
  std::shuffle(grid.cells.begin(), grid.cells.end(), random);
  for (Grid::Corners& corners : grid.cells) {
    const Grid::Corners original = corners;
    const auto reflection = random() % grid.shape.n_vertices();
    if (grid.shape.is_simplex)
      std::shuffle(corners.begin(), corners.begin() + grid.shape.n_vertices(), random);
    else
      for (int corner = 0; corner < grid.shape.n_vertices(); ++corner)
        corners[corner] = original[corner ^ reflection];
  }
  return grid;
}

TEST_P(EachShape, GradedBoxIsConsistent) {
  const Mesh mesh(box({"subdivisions = 5",
                       dimension() == 2 ? "stretching = exp(x); y^2" : "stretching = exp(x); y^2; z"}),
                  Communicator());
  expect_consistent(mesh);
  EXPECT_NEAR(volume(mesh), 1, 1e-13);
}

TEST_P(EachShape, TorusIsConsistentHoweverFewItsCells) {
  for (const int subdivisions : {1, 2, 3}) {
    const Mesh mesh(torus(subdivisions), Communicator());
    expect_consistent(mesh, unit_periods());
    EXPECT_EQ(2 * mesh.n_global_faces(), mesh.n_global_cells() * mesh.shape().n_faces());
  }
}

TEST_P(EachShape, MapsDoNotDependOnTheNumbering) {
  Grid grid = shuffled(torus(3));
  expect_consistent(Mesh(grid, Communicator()), unit_periods());

  Grid original = torus(3);
  for (Grid* each : {&grid, &original}) {
    order_corners(*each);
    for (Grid::Corners& corners : each->cells)
      std::fill(corners.begin() + grid.shape.n_vertices(), corners.end(), 0);
    std::sort(each->cells.begin(), each->cells.end());
  }
  EXPECT_EQ(grid.cells, original.cells);
}

TEST_P(EachShape, EdgesLevelWithTheGenericDirectionDoNoHarm) {
  Grid grid = box({"subdivisions = 4", "periodic = y"});
  const Point direction = generic_direction();
  for (Point& vertex : grid.vertices)
    vertex[1] -= vertex[0] * direction[0] / direction[1];
  expect_consistent(Mesh(shuffled(grid), Communicator()), {0, 1, 0});
}

TEST_P(EachShape, TallBoxIsCutAcrossIntoEqualParts) {
  const bool is_flat = dimension() == 2;
  const Mesh mesh(box({is_flat ? "subdivisions = 8, 64" : "subdivisions = 4, 32, 4",
                       is_flat ? "upper corner = 1, 8" : "upper corner = 1, 8, 1"}),
                  Communicator());
  const Communicator& ranks = mesh.communicator();
  const auto n_cells = static_cast<double>(mesh.cells().size());
  EXPECT_LE(ranks.max(n_cells) - ranks.min(n_cells), 1);
  const double n_shared = ranks.sum(mesh.n_owned_faces() - mesh.n_private_faces());
  const auto cross_section = static_cast<double>(mesh.boundary_face_counts()[2]);
  EXPECT_LE(n_shared, 2 * cross_section * (ranks.size() - 1));
}

TEST_P(EachShape, AssemblesEachBatchOnceAndInOrder) {
  for (const int subdivisions : {1, 5}) {
    const Mesh mesh(torus(subdivisions), Communicator());
    constexpr int batch_size = 4;
    std::vector<int> calls;
    const auto record = [&](int batch) { calls.push_back(batch); };
    mesh.assemble(batch_size, record, record);

    std::vector<int> expected;
    for (int batch = 0; batch * batch_size < static_cast<int>(mesh.cells().size()); ++batch)
      expected.insert(expected.end(), 2, batch);
    EXPECT_EQ(calls, expected);
  }
}

TEST(Mesh, FacesFollowEachRowTowardsTheOtherRank) {
  const Mesh mesh(shuffled(grid_from(2, {"subdivisions = 4, 32", "upper corner = 1, 8"})), Communicator());
  Point towards_shared;
  std::array<std::set<bool>, 2> rises;
  for (const Mesh::Cell& cell : mesh.cells())
    for (int f = 0; f < 4; ++f) {
      const Point normal = cell.map.outward_normal(f);
      if (cell.faces[f] >= mesh.n_private_faces())
        towards_shared = towards_shared + normal;
      else if (const int opposite = cell.faces[f ^ 1]; opposite < mesh.n_private_faces())
        rises[std::abs(normal[1]) > 0.5].insert((cell.faces[f] > opposite) == (normal[0] + normal[1] > 0));
    }
  for (int a = 0; a < 2; ++a)
    EXPECT_EQ(rises[a], std::set{towards_shared[a] > -0.5});
}

TEST(Mesh, SumsOnlyTheChosenValuesOfSharedFaces) {
  const Mesh mesh(grid_from(2, {}), Communicator());
  std::vector<double> values(3 * mesh.faces().size(), 1);
  mesh.sum_shared(values.data(), 3, 2);
  for (int i = 0; i < static_cast<int>(values.size()); ++i)
    EXPECT_EQ(values[i], i / 3 >= mesh.n_private_faces() && i % 3 < 2 ? 2 : 1);
}

}  // namespace
}  // namespace atwood
