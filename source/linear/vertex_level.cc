#include "atwood/linear/vertex_level.h"

#include <algorithm>

#include "atwood/base/dense.h"
#include "atwood/base/timers.h"

namespace atwood {
namespace {

int count_fields(const std::vector<VertexLevel::Weight>& weights) {
  int count = 0;
  for (const VertexLevel::Weight& weight : weights)
    count = std::max(count, weight.field + 1);
  return count;
}

}  // namespace

VertexLevel::VertexLevel(const BlockMatrix& fine, std::vector<Weight> weights,
                         std::vector<int> anchored_faces, const SolverFactory& make_solver)
    : fine_(fine),
      weights_(std::move(weights)),
      matrix_(Nodes::vertices(fine.mesh()), count_fields(weights_)),
      anchored_faces_(n_fields_ == 1 ? std::move(anchored_faces) : std::vector<int>()),
      face_vertices_(matrix_.nodes().of_faces),
      image_(fine, n_fields_,
             [this](int face, std::vector<int>& vertices) { list_neighbors(face, vertices); }),
      solver_(make_solver(matrix_)),
      residual_(matrix_.make_vector()),
      solution_(residual_) {}

void VertexLevel::list_neighbors(int face, std::vector<int>& vertices) const {
  const auto first = static_cast<std::ptrdiff_t>(vertices.size());
  for (int block = fine_.row_begin(face); block < fine_.row_end(face); ++block)
    std::copy_n(face_vertices_[fine_.column(block)].begin(), fine_.mesh().shape().face().n_vertices(),
                std::back_inserter(vertices));
  std::sort(vertices.begin() + first, vertices.end());
  vertices.erase(std::unique(vertices.begin() + first, vertices.end()), vertices.end());
}

void VertexLevel::update() {
  const std::ptrdiff_t size = fine_.block_size();
  const int n_vertices = fine_.mesh().shape().face().n_vertices();
  matrix_.set_zero();
  std::vector<double> row;
  for (int face = 0; face < fine_.n_rows(); ++face) {
    compute_image(face, row);
    image_.assign(face, 0, image_.n_blocks(face), row.data());

    for (std::ptrdiff_t block = 0; block < image_.n_blocks(face); ++block) {
      std::array<double*, 4> targets{};
      for (int v = 0; v < n_vertices; ++v)
        targets[v] = matrix_.entries(matrix_.find(face_vertices_[face][v], image_.columns(face)[block]));
      for (std::ptrdiff_t j = 0; j < n_fields_; ++j)
        for (const auto& [mode, vertex, field, value] : weights_)
          targets[vertex][j * n_fields_ + field] += value * row[(block * n_fields_ + j) * size + mode];
    }
  }
  for (const int face : anchored_faces_)
    anchor(face);

  // On hypercubes, values that alternate from vertex to vertex may leave no trace in the modes. This keeps
  // the matrix regular.
  for (int vertex = 0; vertex < matrix_.n_rows(); ++vertex)
    for (std::ptrdiff_t i = 0; i < n_fields_; ++i)
      matrix_.entries(matrix_.find(vertex, vertex))[i * (n_fields_ + 1)] *= 1 + 1e-12;
  solver_->update();
}

void VertexLevel::compute_image(int face, std::vector<double>& row) const {
  const std::ptrdiff_t size = fine_.block_size();
  const int* columns = image_.columns(face);
  row.assign(image_.n_blocks(face) * size * n_fields_, 0);
  for (int block = fine_.row_begin(face); block < fine_.row_end(face); ++block) {
    std::array<double*, 4> targets{};
    for (int v = 0; v < fine_.mesh().shape().face().n_vertices(); ++v) {
      const int* column =
          std::find(columns, columns + image_.n_blocks(face), face_vertices_[fine_.column(block)][v]);
      targets[v] = &row[(column - columns) * size * n_fields_];
    }
    fine_.with_type([&](auto zero) {
      for (const Weight& weight : weights_) {
        double* target = targets[weight.vertex] + weight.field * size;
        const auto* source = fine_.entries<decltype(zero)>(block) + weight.mode * size;
#pragma omp simd
        for (std::ptrdiff_t i = 0; i < size; ++i)
          target[i] += weight.value * source[i];
      }
    });
  }
}

void VertexLevel::anchor(int face) {
  const std::ptrdiff_t size = fine_.block_size();
  std::vector<double> diagonal(size * size);
  fine_.with_type([&](auto zero) {
    std::copy_n(fine_.entries<decltype(zero)>(fine_.find(face, face)), size * size, diagonal.begin());
  });
  std::vector<double> inverse = diagonal;
  invert(inverse.data(), fine_.block_size(), size);
  for (const Weight& row : weights_)
    for (const Weight& column : weights_)
      if (const std::ptrdiff_t entry = row.mode * (size + 1); row.mode == column.mode)
        *matrix_.entries(
            matrix_.find(face_vertices_[face][row.vertex], face_vertices_[face][column.vertex])) +=
            row.value * (1 / inverse[entry] - diagonal[entry]) * column.value;
}

const NodeVector& VertexLevel::solve(const NodeVector& right_hand_side) {
  const Timer timer(Task::coarse_solve);
  std::fill(residual_.begin(), residual_.end(), 0.);
  const double* source = right_hand_side.data();
  for (int face = 0; face < fine_.nodes().n_owned; ++face, source += fine_.block_size())
    for (const auto& [mode, vertex, field, value] : weights_)
      residual_[face_vertices_[face][vertex] * n_fields_ + field] += value * source[mode];
  matrix_.nodes().sum_shared(residual_.data(), n_fields_, n_fields_);
  solver_->apply(residual_, solution_);
  return solution_;
}

void VertexLevel::add_solution(NodeVector& fine) const {
  const Timer timer(Task::coarse_solve);
  double* target = fine.data();
  for (int face = 0; face < fine_.n_rows(); ++face, target += fine_.block_size())
    for (const auto& [mode, vertex, field, value] : weights_)
      target[mode] += value * solution_[face_vertices_[face][vertex] * n_fields_ + field];
}

}  // namespace atwood
