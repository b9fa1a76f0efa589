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
  Result solve(Preconditioner& preconditioner, const NodeVector& right_hand_side, NodeVector& solution,
               double reduction, int max_iterations);
  /// Gives back their memory, until the next solve.
  void release_vectors() {
    basis_.clear();
    directions_.clear();
  }

 private:
  /// Runs until the residual's norm is below `target`, or for `length` iterations, from the normalised
  /// residual in basis_[0]. Returns the iterations and updates `residual_norm`.
  int run_cycle(Preconditioner& preconditioner, NodeVector& solution, double& residual_norm, double target,
                int length);
  /// Makes basis_[j] orthonormal to those before it, and returns its j + 1 coordinates.
  std::vector<double> orthonormalize(int j);
  double local_dot(const NodeVector& a, const NodeVector& b) const;
  void reserve(std::vector<NodeVector>& vectors, int count) const;

  const BlockMatrix& matrix_;
  NodeVector weights_;  ///< Squared, and for the owned nodes only.
  std::vector<NodeVector> basis_;
  std::vector<NodeVector> directions_;
};

}  // namespace atwood
