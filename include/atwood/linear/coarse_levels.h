#pragma once

#include <functional>
#include <memory>

#include "atwood/linear/preconditioner.h"

namespace atwood {

using SolverFactory = std::function<std::unique_ptr<Preconditioner>(const BlockMatrix&)>;

/// Fields that have only a few of the modes of each face. The face bases are hierarchical and orthonormal, so
/// a level inherits its matrix from the entries for those. Both calls are collective.
class CoarseLevel {
 public:
  virtual ~CoarseLevel() = default;

  const std::vector<int>& modes() const { return modes_; }

  /// Takes up the fine matrix's current entries.
  virtual void update() = 0;
  /// The right-hand side has all modes of each face, and the solution has modes().
  virtual void solve(const NodeVector& right_hand_side, NodeVector& solution) = 0;

 protected:
  std::vector<int> modes_;
};

/// The leading modes themselves: a scheme of lower degree.
class LeadingLevel : public CoarseLevel {
 public:
  LeadingLevel(const BlockMatrix& fine, int n_modes, const SolverFactory& make_solver);

  void update() override;
  void solve(const NodeVector& right_hand_side, NodeVector& solution) override;

 private:
  const BlockMatrix& fine_;
  BlockMatrix matrix_;
  std::unique_ptr<Preconditioner> solver_;
  NodeVector residual_;
};

/// Continuous fields, linear on each face, given by their values at the vertices. They hold smooth errors as
/// closely as the modes of degree 1 do, with a fraction of the unknowns, and suit algebraic multigrid.
class VertexLevel : public CoarseLevel {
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
  VertexLevel(const BlockMatrix& fine, std::vector<Weight> weights, std::vector<int> anchored_faces,
              const SolverFactory& make_solver);

  void update() override;
  void solve(const NodeVector& right_hand_side, NodeVector& solution) override;

 private:
  void add_block(int row_face, int column_face, const double* entries);

  const BlockMatrix& fine_;
  std::vector<Weight> weights_;
  std::vector<int> slots_;  ///< For each weight, where its mode is in modes().
  std::vector<int> anchored_faces_;
  BlockMatrix matrix_;
  std::vector<std::array<int, 4>> face_vertices_;
  std::unique_ptr<Preconditioner> solver_;
  NodeVector residual_;
  NodeVector correction_;
};

}  // namespace atwood
