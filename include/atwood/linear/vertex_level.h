#pragma once

#include "atwood/linear/coarse_level.h"

namespace atwood {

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
  const NodeVector& solve(const NodeVector& right_hand_side) override;
  void add_solution(NodeVector& fine) const override;
  const CompactBlocks& image() const override { return image_; }

 private:
  /// Adds the vertices of the cells of a face.
  void list_neighbors(int face, std::vector<int>& vertices) const;
  /// Writes a row of A P, as image() has it, but in double precision.
  void compute_image(int face, std::vector<double>& row) const;
  void anchor(int face);

  const BlockMatrix& fine_;
  std::vector<Weight> weights_;
  BlockMatrix matrix_;
  int n_fields_ = matrix_.block_size();
  std::vector<int> anchored_faces_;
  const std::vector<std::array<int, 4>>& face_vertices_;
  CompactBlocks image_;
  std::unique_ptr<Preconditioner> solver_;
  NodeVector residual_;
  NodeVector solution_;
};

}  // namespace atwood
