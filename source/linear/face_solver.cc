#include "atwood/linear/face_solver.h"

#include "atwood/base/timers.h"
#include "atwood/linear/leading_level.h"
#include "atwood/linear/multigrid.h"
#include "atwood/linear/sparse_solvers.h"

namespace atwood {
namespace {

constexpr int max_iterations = 200;
/// The benchmarks' stretched cells stay below this, and the lone cycle is still sound there.
constexpr double thin_aspect_ratio = 25;

}  // namespace

FaceSolver::FaceSolver(const Mesh& mesh, int block_size, std::vector<int> anchored_faces)
    : matrix_(Nodes::faces(mesh), block_size), anchored_faces_(std::move(anchored_faces)), fgmres_(matrix_) {}

void FaceSolver::prepare(const Method& wanted) {
  const Timer timer(Task::preconditioner_set_up);
  const Method method = has_fallen_back_ ? Method{Method::Kind::direct} : wanted;
  if (!preconditioner_ || method.kind != method_.kind || method.coarse_size != method_.coarse_size ||
      method.vertex_weights.size() != method_.vertex_weights.size()) {
    method_ = method;
    preconditioner_.reset();
    preconditioner_ = make_preconditioner();
  }
  preconditioner_->update();
  fgmres_.update();
  preconditioner_suffices_.reset();
}

Fgmres::Result FaceSolver::solve(const NodeVector& right_hand_side, NodeVector& solution, double reduction) {
  if (matrix_.mesh().aspect_ratio() > thin_aspect_ratio && method_.kind != Method::Kind::smoother &&
      method_.kind != Method::Kind::direct)
    return solve_on_thin_cells(right_hand_side, solution, reduction);
  if (reduction != roughly)
    return fgmres_.solve(*preconditioner_, right_hand_side, solution, reduction, max_iterations);

  if (!preconditioner_suffices_) {
    const Fgmres::Result trial =
        fgmres_.solve(*preconditioner_, right_hand_side, solution, 1e-3, max_iterations);
    if (trial.iterations > 0)
      preconditioner_suffices_ = trial.iterations <= 4;
    fgmres_.release_vectors();
    return trial;
  }
  if (!*preconditioner_suffices_)
    return fgmres_.solve(*preconditioner_, right_hand_side, solution, 0.05, max_iterations);
  preconditioner_->apply(right_hand_side, solution);
  return {1, true};
}

Fgmres::Result FaceSolver::solve_on_thin_cells(const NodeVector& right_hand_side, NodeVector& solution,
                                               double reduction) {
  // An error along the cells leaves a residual that is smaller by their aspect ratio than one across them.
  const Mesh& mesh = matrix_.mesh();
  const double needed = std::min(reduction, 0.1 / mesh.aspect_ratio());
  // In 2D a factorisation is cheap.
  const int patience = may_fall_back_ && mesh.dimension() == 2 ? max_iterations / 4 : max_iterations;
  const Fgmres::Result result = fgmres_.solve(*preconditioner_, right_hand_side, solution, needed, patience);
  if (result.converged || result.iterations < patience || !may_fall_back_)
    return result;
  has_fallen_back_ = true;
  fgmres_.release_vectors();
  prepare({});
  const Fgmres::Result again = solve(right_hand_side, solution, reduction);
  return {result.iterations + again.iterations, again.converged};
}

std::unique_ptr<Preconditioner> FaceSolver::make_preconditioner() const {
  if (method_.kind == Method::Kind::smoother)
    return std::make_unique<Smoother>(matrix_);
  if (method_.kind == Method::Kind::direct)
    return make_direct_solver(matrix_);
  const auto make_coarse_solver = [this](const BlockMatrix& coarse) -> std::unique_ptr<Preconditioner> {
    if (method_.kind == Method::Kind::multigrid_over_direct)
      return make_direct_solver(coarse);
    if (coarse.block_size() == 1)
      return make_algebraic_multigrid(coarse);
    return std::make_unique<SaddlePointSolver>(coarse, schur_models_, anchored_faces_);
  };
  std::unique_ptr<CoarseLevel> level;
  if (method_.vertex_weights.empty())
    level = std::make_unique<LeadingLevel>(matrix_, method_.coarse_size, make_coarse_solver);
  else
    level =
        std::make_unique<VertexLevel>(matrix_, method_.vertex_weights, anchored_faces_, make_coarse_solver);
  return std::make_unique<Multigrid>(matrix_, std::move(level));
}

}  // namespace atwood
