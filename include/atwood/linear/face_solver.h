#pragma once

#include <memory>
#include <optional>

#include "atwood/linear/fgmres.h"
#include "atwood/linear/saddle_point_solver.h"
#include "atwood/linear/vertex_level.h"

namespace atwood {

/// A linear system on the faces, with the means to solve it. All calls are collective.
class FaceSolver {
 public:
  struct Method {
    enum class Kind { smoother, direct, multigrid_over_direct, multigrid_over_algebraic };
    Kind kind = Kind::smoother;
    /// For a LeadingLevel, its number of modes.
    int coarse_size = 0;
    /// For a VertexLevel; none for a LeadingLevel.
    std::vector<VertexLevel::Weight> vertex_weights = {};
    /// Whether the first of several fields is a multiplier, so that algebraic multigrid needs a
    /// SaddlePointSolver.
    bool is_saddle_point = true;
  };

  /// In place of a reduction: gain about a digit, as cheaply as possible. That is the preconditioner alone,
  /// if it has proved good enough on this matrix.
  static constexpr double roughly = 1;

  /// `anchored_faces` are those that hold the leading mode in place; see VertexLevel. A lean matrix takes
  /// only the smoother, alone or over a VertexLevel.
  FaceSolver(const Mesh& mesh, int block_size, std::vector<int> anchored_faces, bool is_lean = false);
  /// Whether the cells are stout enough that no factorisation will have to take the place of multigrid.
  static bool never_falls_back(int dimension, double aspect_ratio);

  BlockMatrix& matrix() { return matrix_; }
  std::vector<SchurModel>& schur_models() { return schur_models_; }

  /// To be called when the matrix is assembled.
  void prepare(const Method& wanted);
  /// Reduces the residual by `reduction`.
  Fgmres::Result solve(const NodeVector& right_hand_side, NodeVector& solution, double reduction);

  /// Lets a factorisation take the place of a multigrid that fails on thin cells. The smoother needs stacks
  /// of them, which needles and the ranks' borders do not leave it. Elsewhere a shorter step is the cheaper
  /// cure.
  /// With `is_anisotropic` the equations may act as thin cells do.
  void allow_fallback(bool is_anisotropic = false) {
    may_fall_back_ = true;
    is_anisotropic_ = is_anisotropic;
  }
  bool has_fallen_back() const { return has_fallen_back_; }

 private:
  bool is_multigrid() const;
  /// Runs FGMRES, and falls back to a factorisation if thin cells make that slow.
  Fgmres::Result iterate(const NodeVector& right_hand_side, NodeVector& solution, double reduction);
  std::unique_ptr<Preconditioner> make_preconditioner();

  BlockMatrix matrix_;
  std::vector<int> anchored_faces_;
  std::vector<SchurModel> schur_models_;
  Method method_;
  std::unique_ptr<Preconditioner> preconditioner_;
  Fgmres fgmres_;
  std::optional<bool> preconditioner_suffices_;
  bool may_fall_back_ = false;
  bool is_anisotropic_ = false;
  bool has_fallen_back_ = false;
};

}  // namespace atwood
