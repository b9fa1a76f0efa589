#include "atwood/linear/saddle_point_solver.h"

#include "atwood/base/dense.h"
#include "atwood/base/timers.h"
#include "atwood/linear/sparse_solvers.h"

namespace atwood {
namespace {

/// The Laplacian of a cell on its vertices: that of linear elements, or on a hypercube a sum over the edges.
Matrix vertex_laplacian(const AffineMap& cell) {
  const int n = cell.shape.n_vertices();
  const auto inverse = cell.inverse_axes();
  const auto gradient = [&](int i) {
    return i == 0 ? -1 * (inverse[0] + inverse[1] + inverse[2]) : inverse[i - 1];
  };
  Matrix laplacian(n, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; cell.shape.is_simplex && j < n; ++j)
      laplacian(i, j) = cell.measure() * dot(gradient(i), gradient(j));
    for (int a = 0; !cell.shape.is_simplex && a < cell.shape.dimension; ++a) {
      const double weight = 2 * cell.measure() / n * dot(inverse[a], inverse[a]);
      laplacian(i, i) += weight;
      laplacian(i, i ^ (1 << a)) = -weight;
    }
  }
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
        vector_matrix_(matrix.shared_nodes(), n_components_),
        laplacian_(matrix.shared_nodes(), 1),
        vector_solver_(make_algebraic_multigrid(vector_matrix_, n_components_ == matrix.mesh().dimension())),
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

  void apply(const NodeVector& right_hand_side, NodeVector& solution) override {
    const int size = matrix_.block_size();
    const int n_owned = matrix_.nodes().n_owned;
    for (int node = 0, entry = 0; node < matrix_.n_rows(); ++node, entry += size)
      scalar_residual_[node] = -right_hand_side[entry];
    laplace_solver_->apply(scalar_residual_, multiplier_);
    for (int node = 0; node < matrix_.n_rows(); ++node)
      multiplier_[node] += scalar_residual_[node] / compliance_[node];

    for (int node = 0; node < matrix_.n_rows(); ++node)
      for (int i = 1; i < size; ++i) {
        double residual = node < n_owned ? right_hand_side[node * size + i] : 0;
        for (int block = matrix_.row_begin(node); block < matrix_.row_end(node); ++block)
          residual -= matrix_.entries(block)[i] * multiplier_[matrix_.column(block)];
        vector_residual_[node * n_components_ + i - 1] = residual;
      }
    matrix_.nodes().sum_shared(vector_residual_.data(), n_components_, n_components_);
    vector_solver_->apply(vector_residual_, vector_);

    for (int node = 0; node < matrix_.n_rows(); ++node)
      for (int i = 0; i < size; ++i)
        solution[node * size + i] = i == 0 ? multiplier_[node] : vector_[node * n_components_ + i - 1];
  }

 private:
  void assemble_schur_model() {
    const Mesh& mesh = matrix_.mesh();
    const Shape shape = mesh.shape();
    std::vector<bool> is_anchored(mesh.faces().size());
    for (const int face : anchored_faces_)
      is_anchored[face] = true;
    const bool is_floating = !mesh.communicator().any(!anchored_faces_.empty());

    laplacian_.set_zero();
    compliance_ = laplacian_.make_vector();
    const auto entry = [&](int i, int j) -> double& { return *laplacian_.entries(laplacian_.find(i, j)); };
    for (int c = 0; c < static_cast<int>(mesh.cells().size()); ++c) {
      const Mesh::Cell& cell = mesh.cells()[c];
      const int* vertices = matrix_.nodes().of_cell(c);
      const Matrix local = vertex_laplacian(cell.map);
      for (int i = 0; i < shape.n_vertices(); ++i) {
        compliance_[vertices[i]] += cell.map.measure() / (shape.n_vertices() * models_[c].stiffness);
        for (int j = 0; j < shape.n_vertices(); ++j)
          entry(vertices[i], vertices[j]) += models_[c].diffusivity * local(i, j);
      }
      for (int f = 0; f < shape.n_faces(); ++f)
        for (int v = 0; is_anchored[cell.faces[f]] && v < shape.face().n_vertices(); ++v) {
          const int i = shape.face_vertex(f, v);
          entry(vertices[i], vertices[i]) += 100 * models_[c].diffusivity * local(i, i);
        }
    }
    matrix_.nodes().sum_shared(compliance_.data(), 1, 1);

    // Without anchors, the matrix has its constant fixed by a doubled entry. Give the model the like.
    if (is_floating && matrix_.nodes().holds_pin())
      entry(0, 0) += std::abs(*matrix_.entries(0));
  }

  const BlockMatrix& matrix_;
  const std::vector<SchurModel>& models_;
  std::vector<int> anchored_faces_;
  int n_components_;
  BlockMatrix vector_matrix_;
  BlockMatrix laplacian_;
  std::unique_ptr<Preconditioner> vector_solver_;
  std::unique_ptr<Preconditioner> laplace_solver_;
  NodeVector compliance_;
  NodeVector scalar_residual_;
  NodeVector multiplier_;
  NodeVector vector_residual_;
  NodeVector vector_;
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

void SaddlePointSolver::apply(const NodeVector& right_hand_side, NodeVector& solution) {
  fgmres_.solve(*preconditioner_, right_hand_side, solution, 0.03, 40);
}

}  // namespace atwood
