#include "atwood/linear/face_solver.h"

#include <gtest/gtest.h>

#include "atwood/input/parameters.h"
#include "atwood/linear/smoother.h"
#include "atwood/mesh/mesh_settings.h"

namespace atwood {
namespace {

using Kind = FaceSolver::Method::Kind;

Mesh periodic_box(const std::string& cells) {
  const Parameters parameters =
      Parameters::from_text("", {"mesh/subdivisions=12", "mesh/periodic=x", "mesh/cells=" + cells});
  return {make_grid(MeshSettings(parameters.root()), Communicator()), Communicator()};
}

/// In each component a Laplacian between the faces of a cell, with a little coupling that is not symmetric.
void assemble(BlockMatrix& matrix) {
  const int n_faces = matrix.mesh().shape().n_faces();
  const int size = matrix.block_size();
  matrix.set_zero();
  for (const Mesh::Cell& cell : matrix.mesh().cells())
    for (int f = 0; f < n_faces; ++f)
      for (int g = 0; g < n_faces; ++g)
        for (int i = 0; i < size; ++i)
          for (int j = 0; j < size; ++j)
            matrix.add(
                matrix.find(cell.faces[f], cell.faces[g]), j, i,
                i == j ? (f == g ? n_faces + i + 0.01 : 0) - 1 : 0.01 * std::sin(i + 2 * j + 3 * f + 5 * g));
}

NodeVector sample_vector(const BlockMatrix& matrix) {
  NodeVector sample;
  for (const Mesh::Face& face : matrix.mesh().faces())
    for (int i = 0; i < matrix.block_size(); ++i)
      sample.push_back(std::sin(static_cast<double>(face.global_index * matrix.block_size() + i)));
  return sample;
}

void expect_solution(const Mesh& mesh, int block_size, const FaceSolver::Method& method, double reduction,
                     int most_iterations) {
  FaceSolver solver(mesh, block_size, {});
  assemble(solver.matrix());
  solver.prepare(method);
  const NodeVector sample = sample_vector(solver.matrix());
  NodeVector right_hand_side = sample;
  NodeVector solution = sample;
  solver.matrix().multiply(sample, right_hand_side);

  const Fgmres::Result result = solver.solve(right_hand_side, solution, reduction);
  EXPECT_TRUE(result.converged);
  EXPECT_LE(result.iterations, most_iterations);
  NodeVector product = sample;
  solver.matrix().multiply(solution, product);
  const NodeVector weights = solver.matrix().equilibration();
  std::array<double, 2> squares{};
  for (int i = 0; i < mesh.n_owned_faces() * block_size; ++i) {
    squares[0] += std::pow(weights[i] * (right_hand_side[i] - product[i]), 2);
    squares[1] += std::pow(weights[i] * right_hand_side[i], 2);
  }
  mesh.communicator().sum(squares.data(), 2);
  EXPECT_LT(std::sqrt(squares[0] / squares[1]), 1.001 * reduction);
}

TEST(FaceSolver, EveryMethodReducesTheResidualAsAsked) {
  const std::vector<VertexLevel::Weight> mean{{0, 0, 0, 0.5}, {0, 1, 0, 0.5}};
  for (const char* cells : {"hypercube", "simplex"}) {
    const Mesh mesh = periodic_box(cells);
    for (const int block_size : {1, 5, 13, 37})
      for (const double reduction : {1e-4, 1e-10}) {
        SCOPED_TRACE(testing::Message()
                     << cells << ", blocks of " << block_size << ", reduction " << reduction);
        expect_solution(mesh, block_size, {Kind::smoother}, reduction, 100);
        expect_solution(mesh, block_size, {Kind::multigrid_over_direct, 1}, reduction, 20);
        expect_solution(mesh, block_size, {Kind::multigrid_over_direct, 0, mean}, reduction, 20);
        expect_solution(mesh, block_size, {Kind::multigrid_over_algebraic, 0, mean}, reduction, 20);
      }
    expect_solution(mesh, 13, {Kind::direct}, 1e-10, 1);
  }
}

TEST(Smoother, TheFactorsOfALeanMatrixStillGiveItsProduct) {
  for (const std::string cells : {"hypercube", "simplex"})
    for (const char* subdivisions : {"1, 2, 3", "4"}) {
      const Parameters parameters =
          Parameters::from_text("", {"dimension=3", std::string("mesh/subdivisions=") + subdivisions,
                                     "mesh/periodic=x, y", "mesh/cells=" + cells});
      const Mesh mesh(make_grid(MeshSettings(parameters.root()), Communicator()), Communicator());
      BlockMatrix whole(Nodes::faces(mesh), 13), lean(Nodes::faces(mesh), 13, true);
      assemble(whole);
      assemble(lean);
      Smoother smoother(lean);
      smoother.update();
      const NodeVector x = sample_vector(whole);
      NodeVector expected = x, found = x;
      whole.multiply(x, expected);
      smoother.multiply(lean, x, found);
      for (std::size_t i = 0; i < x.size(); ++i)
        ASSERT_NEAR(found[i], expected[i], 1e-4) << cells << ", " << subdivisions;
    }
}

TEST(Nodes, PeriodicVerticesCountOnce) {
  const Mesh mesh = periodic_box("hypercube");
  const auto vertices = Nodes::vertices(mesh);
  EXPECT_EQ(vertices->n_global, 12 * 13);
  std::vector<double> cells_around(vertices->size);
  for (int c = 0; c < static_cast<int>(mesh.cells().size()); ++c)
    for (int v = 0; v < vertices->per_cell; ++v)
      ++cells_around[vertices->of_cell(c)[v]];
  vertices->sum_shared(cells_around.data(), 1, 1);
  for (const double count : cells_around)
    EXPECT_TRUE(count == 2 || count == 4);
}

}  // namespace
}  // namespace atwood
