#pragma once

#include "atwood/linear/preconditioner.h"

namespace atwood {

/// Flexible GMRES with restarts, in the norm of the equilibrated residual.
///
/// Most solves here take one to three iterations, so it keeps its vectors from one to the next and never
/// applies the preconditioner more often than it iterates.
class Fgmres {
 public:
  struct Result {
    int iterations = 0;
    bool converged = false;
  };

  explicit Fgmres(const BlockMatrix& matrix) : matrix_(matrix) {}

  /// Takes up the matrix's current entries.
  void update();
  /// From zero, until the residual has fallen by `reduction`.
  Result solve(Preconditioner& preconditioner, const FaceVector& right_hand_side, FaceVector& solution,
               double reduction, int max_iterations);

 private:
  /// Runs until the residual's norm is below `target`, or for `length` iterations, from the normalised
  /// residual in basis_[0]. Returns the iterations and updates `residual_norm`.
  int run_cycle(Preconditioner& preconditioner, FaceVector& solution, double& residual_norm, double target,
                int length);
  /// Makes basis_[j] orthonormal to those before it, and returns its j + 1 coordinates.
  std::vector<double> orthonormalize(int j);
  double local_dot(const FaceVector& a, const FaceVector& b) const;
  void reserve(std::vector<FaceVector>& vectors, int count) const;

  const BlockMatrix& matrix_;
  FaceVector weights_;  ///< Squared, and for the owned faces only.
  std::vector<FaceVector> basis_;
  std::vector<FaceVector> directions_;
};

}  // namespace atwood
