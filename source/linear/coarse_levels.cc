#include "atwood/linear/coarse_levels.h"

#include <algorithm>
#include <numeric>

#include "atwood/base/dense.h"
#include "atwood/base/timers.h"

namespace atwood {
namespace {

int n_fields(const std::vector<VertexLevel::Weight>& weights) {
  int count = 0;
  for (const VertexLevel::Weight& weight : weights)
    count = std::max(count, weight.field + 1);
  return count;
}

}  // namespace

LeadingLevel::LeadingLevel(const BlockMatrix& fine, int n_modes, const SolverFactory& make_solver)
    : fine_(fine),
      matrix_(fine.shared_nodes(), n_modes),
      solver_(make_solver(matrix_)),
      residual_(matrix_.make_vector()) {
  modes_.resize(n_modes);
  std::iota(modes_.begin(), modes_.end(), 0);
}

void LeadingLevel::update() {
  matrix_.copy_part(fine_, 0);
  solver_->update();
}

void LeadingLevel::solve(const NodeVector& right_hand_side, NodeVector& solution) {
  for (std::size_t face = 0; face < static_cast<std::size_t>(fine_.n_rows()); ++face)
    std::copy_n(&right_hand_side[face * fine_.block_size()], modes_.size(), &residual_[face * modes_.size()]);
  solver_->apply(residual_, solution);
}

VertexLevel::VertexLevel(const BlockMatrix& fine, std::vector<Weight> weights,
                         std::vector<int> anchored_faces, const SolverFactory& make_solver)
    : fine_(fine),
      weights_(std::move(weights)),
      anchored_faces_(n_fields(weights_) == 1 ? std::move(anchored_faces) : std::vector<int>()),
      matrix_(Nodes::vertices(fine.mesh()), n_fields(weights_)),
      face_vertices_(fine.n_rows()),
      solver_(make_solver(matrix_)),
      residual_(matrix_.make_vector()),
      correction_(residual_) {
  for (const Weight& weight : weights_) {
    slots_.push_back(static_cast<int>(std::find(modes_.begin(), modes_.end(), weight.mode) - modes_.begin()));
    if (slots_.back() == static_cast<int>(modes_.size()))
      modes_.push_back(weight.mode);
  }
  const Shape shape = fine.mesh().shape();
  for (int c = 0; c < static_cast<int>(fine.mesh().cells().size()); ++c)
    for (int f = 0; f < shape.n_faces(); ++f)
      for (int v = 0; v < shape.face().n_vertices(); ++v)
        face_vertices_[fine.nodes().of_cell(c)[f]][v] = matrix_.nodes().of_cell(c)[shape.face_vertex(f, v)];
}

void VertexLevel::update() {
  matrix_.set_zero();
  for (int face = 0; face < fine_.n_rows(); ++face)
    for (int block = fine_.row_begin(face); block < fine_.row_end(face); ++block)
      add_block(face, fine_.column(block), fine_.entries(block));

  const int size = fine_.block_size();
  for (const int face : anchored_faces_) {
    const double* diagonal = fine_.entries(fine_.find(face, face));
    std::vector<double> inverse(diagonal, diagonal + static_cast<std::ptrdiff_t>(size) * size);
    invert(inverse.data(), size, size);
    std::vector<double> excess(inverse.size());
    for (const Weight& weight : weights_)
      if (const int entry = weight.mode * (size + 1); weight.vertex == 0)
        excess[entry] = 1 / inverse[entry] - diagonal[entry];
    add_block(face, face, excess.data());
  }

  // On hypercubes, values that alternate from vertex to vertex may leave no trace in the modes. This keeps
  // the matrix regular.
  for (int vertex = 0; vertex < matrix_.n_rows(); ++vertex)
    for (std::ptrdiff_t i = 0; i < matrix_.block_size(); ++i)
      matrix_.entries(matrix_.find(vertex, vertex))[i * (matrix_.block_size() + 1)] *= 1 + 1e-12;
  solver_->update();
}

void VertexLevel::add_block(int row_face, int column_face, const double* entries) {
  const int n_vertices = fine_.mesh().shape().face().n_vertices();
  std::array<std::array<double*, 4>, 4> targets{};
  for (int i = 0; i < n_vertices; ++i)
    for (int j = 0; j < n_vertices; ++j)
      targets[i][j] =
          matrix_.entries(matrix_.find(face_vertices_[row_face][i], face_vertices_[column_face][j]));
  for (const Weight& row : weights_)
    for (const Weight& column : weights_)
      targets[row.vertex][column.vertex][column.field * matrix_.block_size() + row.field] +=
          row.value * entries[column.mode * fine_.block_size() + row.mode] * column.value;
}

void VertexLevel::solve(const NodeVector& right_hand_side, NodeVector& solution) {
  const Timer timer(Task::coarse_solve);
  const int size = matrix_.block_size();
  std::fill(residual_.begin(), residual_.end(), 0.);
  const double* source = right_hand_side.data();
  for (int face = 0; face < fine_.nodes().n_owned; ++face, source += fine_.block_size())
    for (const auto& [mode, vertex, field, value] : weights_)
      residual_[face_vertices_[face][vertex] * size + field] += value * source[mode];
  matrix_.nodes().sum_shared(residual_.data(), size, size);

  solver_->apply(residual_, correction_);

  std::fill(solution.begin(), solution.end(), 0.);
  double* target = solution.data();
  for (int face = 0; face < fine_.n_rows(); ++face, target += modes_.size())
    for (std::size_t w = 0; w < weights_.size(); ++w) {
      const auto& [mode, vertex, field, value] = weights_[w];
      target[slots_[w]] += value * correction_[face_vertices_[face][vertex] * size + field];
    }
}

}  // namespace atwood
