#include "atwood/linear/face_solver.h"

#include "atwood/base/timers.h"
#include "atwood/linear/leading_level.h"
#include "atwood/linear/multigrid.h"
#include "atwood/linear/sparse_solvers.h"

namespace atwood {
namespace {

constexpr int max_iterations = 200;
/// The benchmarks' stretched cells stay below this, and the lone cycle is still sound there.
constexpr double thin_aspect_ratio = 50;
/// From here on tetrahedra take several times the iterations.
constexpr double slender_aspect_ratio = 10;
/// In 3D, a factorisation of this size costs about as much as a slow solve.
constexpr int cheap_unknowns = 30'000;

}  // namespace

FaceSolver::FaceSolver(const Mesh& mesh, int block_size, std::vector<int> anchored_faces, bool is_lean)
    : matrix_(Nodes::faces(mesh), block_size, is_lean),
      anchored_faces_(std::move(anchored_faces)),
      fgmres_(matrix_) {}

// In 2D a richer coarse level copes with more.
bool FaceSolver::never_falls_back(int dimension, double aspect_ratio) {
  return aspect_ratio <= (dimension == 2 ? thin_aspect_ratio : slender_aspect_ratio);
}

void FaceSolver::prepare(const Method& wanted) {
  const Timer timer(Task::preconditioner_set_up);
  const Method method = has_fallen_back_ ? Method{Method::Kind::direct} : wanted;
  if (!preconditioner_ || method.kind != method_.kind || method.coarse_size != method_.coarse_size ||
      method.vertex_weights.size() != method_.vertex_weights.size()) {
    method_ = method;
    preconditioner_.reset();
    preconditioner_ = make_preconditioner();
  }
  fgmres_.update();
  preconditioner_->update();
  preconditioner_suffices_.reset();
}

Fgmres::Result FaceSolver::solve(const NodeVector& right_hand_side, NodeVector& solution, double reduction) {
  // An error along thin cells leaves a residual that is smaller by their aspect ratio than one across them.
  if (const double aspect_ratio = matrix_.mesh().aspect_ratio();
      aspect_ratio > thin_aspect_ratio && is_multigrid())
    return iterate(right_hand_side, solution, std::min(reduction, 0.1 / aspect_ratio));
  if (reduction != roughly)
    return iterate(right_hand_side, solution, reduction);

  if (!preconditioner_suffices_) {
    const Fgmres::Result trial = iterate(right_hand_side, solution, 1e-3);
    if (trial.iterations > 0)
      preconditioner_suffices_ = trial.iterations <= 4;
    fgmres_.release_vectors();
    return trial;
  }
  if (!*preconditioner_suffices_)
    return iterate(right_hand_side, solution, 0.05);
  preconditioner_->apply(right_hand_side, solution);
  return {1, true};
}

bool FaceSolver::is_multigrid() const {
  return method_.kind != Method::Kind::smoother && method_.kind != Method::Kind::direct;
}

Fgmres::Result FaceSolver::iterate(const NodeVector& right_hand_side, NodeVector& solution,
                                   double reduction) {
  const Mesh& mesh = matrix_.mesh();
  const bool may_fall_back = may_fall_back_ && is_multigrid() &&
                             (is_anisotropic_ || !never_falls_back(mesh.dimension(), mesh.aspect_ratio()));
  const bool is_cheap =
      mesh.dimension() == 2 || mesh.n_global_faces() * matrix_.block_size() < cheap_unknowns;
  const int patience = may_fall_back && is_cheap ? max_iterations / 4 : max_iterations;
  const Fgmres::Result result =
      fgmres_.solve(*preconditioner_, right_hand_side, solution, reduction, patience);
  if (result.converged || result.iterations < patience || !may_fall_back)
    return result;
  has_fallen_back_ = true;
  fgmres_.release_vectors();
  prepare({});
  const Fgmres::Result again = iterate(right_hand_side, solution, reduction);
  return {result.iterations + again.iterations, again.converged};
}

std::unique_ptr<Preconditioner> FaceSolver::make_preconditioner() {
  if (method_.kind == Method::Kind::smoother)
    return std::make_unique<Smoother>(matrix_);
  if (method_.kind == Method::Kind::direct)
    return make_direct_solver(matrix_);
  const auto make_coarse_solver = [this](const BlockMatrix& coarse) -> std::unique_ptr<Preconditioner> {
    if (method_.kind == Method::Kind::multigrid_over_direct)
      return make_direct_solver(coarse);
    if (coarse.block_size() == 1 || !method_.is_saddle_point)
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
