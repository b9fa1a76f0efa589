// The condensed matrix of a flow is an operator that Trilinos's own tools can use.

#include <gtest/gtest.h>

#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

#include "../support/sample_equations.h"
#include "atwood/condense/condensed_system.h"
#include "atwood/linear/trilinos_matrix.h"

namespace atwood {
namespace {

double relative_distance(const NodeVector& ours, const NodeVector& theirs) {
  std::array<double, 2> largest{};
  for (std::size_t i = 0; i < ours.size(); ++i)
    largest = {std::max(largest[0], std::abs(ours[i] - theirs[i])), std::max(largest[1], std::abs(ours[i]))};
  Communicator().max(largest.data(), largest.size());
  return largest[0] / largest[1];
}

TEST(Trilinos, MultipliesAndSolvesAsOurKernelsDo) {
  for (const Shape shape : {Shape{2, false}, Shape{2, true}, Shape{3, false}}) {
    SampleEquations sample(graded_box(shape) + Overrides{"mesh/subdivisions=2", "mesh/periodic=y",
                                                         "boundary conditions/right/type=traction",
                                                         "boundary conditions/right/density=2"},
                           1);
    stir(sample.space, 1, sample.state);
    CondensedSystem system(sample.equations, Unknowns::flow);
    system.assemble(sample.state, Rate::implicit(sample.state, 0.1),
                    sample.equations.evaluate(0, sample.state), Linearization(sample.space.n_batches(), 1));
    const BlockMatrix& matrix = system.face_solver().matrix();
    NodeVector x;
    for (const Mesh::Face& face : sample.mesh.faces())
      for (int i = 0; i < matrix.block_size(); ++i)
        x.push_back(std::sin(static_cast<double>(face.global_index * matrix.block_size() + i)));

    const Teuchos::RCP<TrilinosMatrix> whole = distributed(matrix);
    EXPECT_EQ(whole->getGlobalNumRows(), sample.mesh.n_global_faces());
    const auto given = Teuchos::rcp(new TrilinosVector(to_trilinos(x, *whole)));
    const auto result = Teuchos::rcp(new TrilinosVector(whole->getRangeMap()));
    whole->apply(*given, *result);
    NodeVector ours = x;
    matrix.multiply(x, ours);
    EXPECT_LT(relative_distance(ours, from_trilinos(*result, matrix)), 1e-13);

    using Vectors = Tpetra::MultiVector<double>;
    using Operator = Tpetra::Operator<double>;
    result->putScalar(0);
    const auto problem =
        Teuchos::rcp(new Belos::LinearProblem<double, Vectors, Operator>(whole, result, given));
    problem->setProblem();
    const auto options = Teuchos::parameterList();
    options->set("Num Blocks", 600).set("Convergence Tolerance", 1e-11);
    ASSERT_EQ((Belos::PseudoBlockGmresSolMgr<double, Vectors, Operator>(problem, options).solve()),
              Belos::Converged);
    system.prepare({FaceSolver::Method::Kind::smoother});
    ASSERT_TRUE(system.face_solver().solve(x, ours, 1e-11).converged);
    EXPECT_LT(relative_distance(ours, from_trilinos(*result, matrix)), 1e-7);
  }
}

}  // namespace
}  // namespace atwood
