#include "atwood/linear/saddle_point_solver.h"

#include "atwood/base/dense.h"
#include "atwood/base/timers.h"
#include "atwood/linear/sparse_solvers.h"

namespace atwood {
namespace {

/// The hybrid finite volume Laplacian of a cell, on the means of its faces.
Matrix face_laplacian(const AffineMap& cell) {
  const int n = cell.shape.n_faces();
  std::array<Point, max_faces_per_cell> gradients;
  for (int f = 0; f < n; ++f)
    gradients[f] = cell.face(f).measure() / cell.measure() * cell.outward_normal(f);

  // What a linear function cannot match on each face. It vanishes on a simplex.
  Matrix remainder(n, n);
  for (int f = 0; f < n; ++f)
    for (int g = 0; g < n; ++g)
      remainder(f, g) = norm(gradients[f]) * ((f == g ? 1 : 0) - 1. / n -
                                              dot(gradients[g], cell.face(f).center() - cell.center()));

  Matrix laplacian = remainder.transposed() * remainder;
  for (int f = 0; f < n; ++f)
    for (int g = 0; g < n; ++g)
      laplacian(f, g) = cell.measure() * (laplacian(f, g) + dot(gradients[f], gradients[g]));
  return laplacian;
}

}  // namespace

class SaddlePointSolver::BlockTriangular : public Preconditioner {
 public:
  BlockTriangular(const BlockMatrix& matrix, const std::vector<SchurModel>& models,
                  std::vector<int> anchored_faces)
      : matrix_(matrix),
        models_(models),
        anchored_faces_(std::move(anchored_faces)),
        n_components_(matrix.block_size() - 1),
        vector_matrix_(matrix.mesh(), n_components_),
        laplacian_(matrix.mesh(), 1),
        vector_solver_(make_algebraic_multigrid(vector_matrix_)),
        laplace_solver_(make_algebraic_multigrid(laplacian_)),
        scalar_residual_(laplacian_.make_vector()),
        multiplier_(laplacian_.make_vector()),
        vector_residual_(vector_matrix_.make_vector()),
        vector_(vector_matrix_.make_vector()) {}

  void update() override {
    vector_matrix_.copy_part(matrix_, 1);
    vector_solver_->update();
    assemble_schur_model();
    laplace_solver_->update();
  }

  void apply(const FaceVector& right_hand_side, FaceVector& solution) override {
    const int size = matrix_.block_size();
    const int n_owned = matrix_.mesh().n_owned_faces();
    for (int face = 0, entry = 0; face < matrix_.n_rows(); ++face, entry += size)
      scalar_residual_[face] = -right_hand_side[entry];
    laplace_solver_->apply(scalar_residual_, multiplier_);
    for (int face = 0; face < matrix_.n_rows(); ++face)
      multiplier_[face] += scalar_residual_[face] / compliance_[face];

    for (int face = 0; face < matrix_.n_rows(); ++face)
      for (int i = 1; i < size; ++i) {
        double residual = face < n_owned ? right_hand_side[face * size + i] : 0;
        for (int block = matrix_.row_begin(face), entry = i * size; block < matrix_.row_end(face); ++block)
          residual -= matrix_.entries(block)[entry] * multiplier_[matrix_.column(block)];
        vector_residual_[face * n_components_ + i - 1] = residual;
      }
    matrix_.mesh().sum_shared(vector_residual_.data(), n_components_, n_components_);
    vector_solver_->apply(vector_residual_, vector_);

    for (int face = 0; face < matrix_.n_rows(); ++face)
      for (int i = 0; i < size; ++i)
        solution[face * size + i] = i == 0 ? multiplier_[face] : vector_[face * n_components_ + i - 1];
  }

 private:
  void assemble_schur_model() {
    const Mesh& mesh = matrix_.mesh();
    const int n_faces = mesh.shape().n_faces();
    laplacian_.set_zero();
    compliance_ = laplacian_.make_vector();
    for (std::size_t c = 0; c < mesh.cells().size(); ++c) {
      const Mesh::Cell& cell = mesh.cells()[c];
      const Matrix local = face_laplacian(cell.map);
      for (int f = 0; f < n_faces; ++f) {
        compliance_[cell.faces[f]] += cell.map.measure() / (n_faces * models_[c].stiffness);
        for (int g = 0; g < n_faces; ++g)
          *laplacian_.entries(laplacian_.find(cell.faces[f], cell.faces[g])) +=
              models_[c].diffusivity * local(f, g);
      }
    }
    mesh.sum_shared(compliance_.data(), 1, 1);

    for (const int face : anchored_faces_)
      *laplacian_.entries(laplacian_.find(face, face)) *= 100;
    // Without anchors, the matrix has its constant fixed by a doubled entry. Give the model the same.
    if (!mesh.communicator().any(!anchored_faces_.empty()) && holds_pinned_face(mesh))
      *laplacian_.entries(0) += std::abs(*matrix_.entries(0)) / 2;
  }

  const BlockMatrix& matrix_;
  const std::vector<SchurModel>& models_;
  std::vector<int> anchored_faces_;
  int n_components_;
  BlockMatrix vector_matrix_;
  BlockMatrix laplacian_;
  std::unique_ptr<Preconditioner> vector_solver_;
  std::unique_ptr<Preconditioner> laplace_solver_;
  FaceVector compliance_;
  FaceVector scalar_residual_;
  FaceVector multiplier_;
  FaceVector vector_residual_;
  FaceVector vector_;
};

SaddlePointSolver::SaddlePointSolver(const BlockMatrix& matrix, const std::vector<SchurModel>& models,
                                     std::vector<int> anchored_faces)
    : preconditioner_(std::make_unique<BlockTriangular>(matrix, models, std::move(anchored_faces))),
      fgmres_(matrix) {}

SaddlePointSolver::~SaddlePointSolver() = default;

void SaddlePointSolver::update() {
  preconditioner_->update();
  fgmres_.update();
}

void SaddlePointSolver::apply(const FaceVector& right_hand_side, FaceVector& solution) {
  fgmres_.solve(*preconditioner_, right_hand_side, solution, 0.03, 40);
}

}  // namespace atwood
