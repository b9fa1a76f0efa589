#include <map>
#include <random>

#include "atwood/base/format.h"
#include "atwood/mesh/box.h"
#include "checks.h"

namespace atwood {
namespace {

/// The same whatever the ranks.
std::vector<int> random_levels(const Mesh& mesh, int round, int finest) {
  std::vector<int> levels;
  for (const Mesh::Cell& cell : mesh.cells()) {
    std::minstd_rand generator(1 + 1000 * round + 7919 * cell.global_index);
    generator.discard(3);
    levels.push_back(generator() % 8 == 0 ? std::min(finest, cell.level + 2) : std::max(0, cell.level - 1));
  }
  return levels;
}

TEST(Forest, StaysConsistentAcrossPeriodicSides) {
  for (const int dimension : {2, 3})
    for (const char* subdivisions : {"1", "2", "3"}) {
      SCOPED_TRACE(concatenate(dimension, "D, ", subdivisions));
      Mesh mesh(grid_from(dimension, {concatenate("subdivisions = ", subdivisions), "periodic = x, y",
                                      dimension == 2 ? "stretching = x + x^2; y"
                                                     : "stretching = x + x^2; y; z^3 + z / 9"}),
                Communicator());
      mesh.adapt(std::vector(mesh.cells().size(), 1));
      for (int round = 0; round < 5; ++round) {
        mesh.adapt(random_levels(mesh, round, 7 - dimension - (subdivisions[0] - '1')));
        expect_consistent(mesh, {1, 1, 0});
        EXPECT_NEAR(volume(mesh), 1, 1e-12);
      }
      mesh.regrow([](const Leaf&) { return false; });
      EXPECT_EQ(mesh.n_global_cells(), mesh.n_base_cells());
    }
}

TEST(Forest, DoesNotDependOnTheRanks) {
  for (const int dimension : {2, 3}) {
    const Grid grid = grid_from(dimension, {"subdivisions = 3", "periodic = x"});
    Mesh shared(grid, Communicator()), whole(grid, Communicator(MPI_COMM_SELF));
    for (int round = 0; round < 6; ++round) {
      shared.adapt(random_levels(shared, round, 6 - dimension - 1));
      whole.adapt(random_levels(whole, round, 6 - dimension - 1));
      ASSERT_EQ(shared.n_global_cells(), whole.n_global_cells());
      EXPECT_EQ(shared.n_global_faces(), whole.n_global_faces());
    }
  }
}

// Checkpoints know a cell by its index, and its modes by the order of its axes.
TEST(Forest, ABoxOfFewTreesHasTheCellsOfTheWholeBox) {
  std::array<std::vector<double>, 3> lines;
  for (int a = 0; a < 3; ++a)
    for (int line = 0; line <= (a == 0 ? 8 : 4); ++line)
      lines[a].push_back(std::pow(line + 0.1, 3 - a));
  for (const int dimension : {2, 3}) {
    const Mesh whole(make_box({dimension, false}, lines), Communicator(MPI_COMM_SELF));
    Mesh mesh(make_box_of_trees(dimension, lines, 2), Communicator());
    ASSERT_EQ(mesh.n_global_cells(), whole.n_global_cells());
    EXPECT_EQ(mesh.boundary_face_counts(), whole.boundary_face_counts());
    for (const Mesh::Cell& cell : mesh.cells()) {
      EXPECT_EQ(cell.level, 0);
      EXPECT_EQ(cell.map.origin, whole.cells()[cell.global_index].map.origin);
      EXPECT_EQ(cell.map.axes, whole.cells()[cell.global_index].map.axes);
    }
    mesh.adapt(random_levels(mesh, 0, 2));
    expect_consistent(mesh, {}, 1e-12);
  }
}

TEST(Forest, OnlyALargeBoxHasFewerTreesThanCells) {
  EXPECT_EQ(grid_from(2, {"subdivisions = 128"}).n_cells(), 128 * 128);
  EXPECT_EQ(grid_from(2, {"subdivisions = 4096"}).n_cells(), 32 * 32);
  EXPECT_EQ(grid_from(3, {"subdivisions = 512, 96, 160"}).n_cells(), 16 * 3 * 5);
}

}  // namespace
}  // namespace atwood
