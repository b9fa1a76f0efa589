#pragma once

#include <functional>
#include <memory>

#include "atwood/base/dense.h"
#include "atwood/linear/preconditioner.h"

namespace atwood {

// Each coarse level is a Preconditioner for the leading modes of a matrix's blocks, and inherits its own
// matrix from them.

using SolverFactory = std::function<std::unique_ptr<Preconditioner>(const BlockMatrix&)>;

/// The leading modes themselves: a scheme of lower degree.
class LeadingLevel : public Preconditioner {
 public:
  LeadingLevel(const BlockMatrix& fine, int n_modes, const SolverFactory& make_solver)
      : fine_(fine), matrix_(fine.shared_nodes(), n_modes), solver_(make_solver(matrix_)) {}

  void update() override {
    matrix_.copy_part(fine_, 0);
    solver_->update();
  }
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override {
    solver_->apply(right_hand_side, solution);
  }

 private:
  const BlockMatrix& fine_;
  BlockMatrix matrix_;
  std::unique_ptr<Preconditioner> solver_;
};

/// Continuous fields, linear on each face, given by their values at the vertices. They hold smooth errors as
/// closely as the modes of degree 1 do, with a fraction of the unknowns, and suit algebraic multigrid.
class VertexLevel : public Preconditioner {
 public:
  /// What one field at one vertex of a face adds to one of its modes.
  struct Weight {
    int mode;
    int vertex;
    int field;
    double value;
  };

  /// On `anchored_faces`, a lone field is held in place through modes that this level lacks; there it
  /// inherits them through a Schur complement.
  VertexLevel(const BlockMatrix& fine, int n_modes, std::vector<Weight> weights,
              std::vector<int> anchored_faces, const SolverFactory& make_solver);

  void update() override;
  void apply(const NodeVector& right_hand_side, NodeVector& solution) override;

 private:
  void add_block(int row_face, int column_face, const double* entries);

  const BlockMatrix& fine_;
  std::size_t n_modes_;
  std::vector<Weight> weights_;
  std::vector<int> anchored_faces_;
  BlockMatrix matrix_;
  std::vector<std::array<int, 4>> face_vertices_;
  std::unique_ptr<Preconditioner> solver_;
  NodeVector residual_;
  NodeVector correction_;
};

}  // namespace atwood
