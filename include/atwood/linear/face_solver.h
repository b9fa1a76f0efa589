#pragma once

#include <memory>
#include <optional>

#include "atwood/linear/fgmres.h"
#include "atwood/linear/saddle_point_solver.h"

namespace atwood {

/// A linear system on the faces, with the means to solve it. All calls are collective.
class FaceSolver {
 public:
  struct Method {
    enum class Kind {
      smoother,
      direct,
      multigrid_over_direct,
      /// The coarse level is a scalar, or a multiplier and a vector: see SaddlePointSolver.
      multigrid_over_algebraic
    };
    Kind kind = Kind::smoother;
    int coarse_size = 0;

    bool operator==(const Method& other) const {
      return kind == other.kind && coarse_size == other.coarse_size;
    }
  };

  /// `anchored_faces` are those that hold the leading mode in place; see Multigrid.
  FaceSolver(const Mesh& mesh, int block_size, std::vector<int> anchored_faces);

  BlockMatrix& matrix() { return matrix_; }
  std::vector<SchurModel>& schur_models() { return schur_models_; }

  /// To be called when the matrix is assembled.
  void prepare(const Method& method);
  /// In place of a reduction: gain about a digit, as cheaply as possible. That is the preconditioner alone,
  /// if it has proved good enough on this matrix.
  static constexpr double roughly = 1;
  /// Reduces the residual by `reduction`.
  Fgmres::Result solve(const FaceVector& right_hand_side, FaceVector& solution, double reduction);

 private:
  std::unique_ptr<Preconditioner> make_preconditioner() const;

  BlockMatrix matrix_;
  std::vector<int> anchored_faces_;
  std::vector<SchurModel> schur_models_;
  Method method_;
  std::unique_ptr<Preconditioner> preconditioner_;
  Fgmres fgmres_;
  std::optional<bool> preconditioner_suffices_;
};

}  // namespace atwood
