#include "atwood/linear/fgmres.h"

#include <algorithm>

#include "atwood/base/timers.h"

namespace atwood {
namespace {

/// As long as half a gigabyte on each rank allows, within reason.
int restart_length(const BlockMatrix& matrix) {
  const double vector_bytes = sizeof(double) * static_cast<double>(matrix.nodes().n_global) *
                              matrix.block_size() / matrix.mesh().communicator().size();
  return static_cast<int>(std::clamp(0.5e9 / (2 * vector_bytes), 3., 40.));
}

void add(NodeVector& target, double factor, const NodeVector& source) {
#pragma omp simd
  for (std::size_t i = 0; i < target.size(); ++i)
    target[i] += factor * source[i];
}

struct Rotation {
  double cosine;
  double sine;

  void apply(double& a, double& b) const {
    const double rotated = cosine * a + sine * b;
    b = cosine * b - sine * a;
    a = rotated;
  }
};

}  // namespace

void Fgmres::update() {
  weights_ = matrix_.equilibration();
  for (double& weight : weights_)
    weight *= weight;
  weights_.resize(static_cast<std::size_t>(matrix_.nodes().n_owned) * matrix_.block_size());
}

Fgmres::Result Fgmres::solve(Preconditioner& preconditioner, const NodeVector& right_hand_side,
                             NodeVector& solution, double reduction, int max_iterations) {
  const Timer timer(Task::krylov);
  std::fill(solution.begin(), solution.end(), 0.);
  reserve(basis_, 1);
  basis_[0] = right_hand_side;
  double residual_norm = orthonormalize(0)[0];
  const double target = reduction * residual_norm;

  Result result;
  while (residual_norm > target && result.iterations < max_iterations) {
    if (result.iterations > 0) {
      preconditioner.multiply(matrix_, solution, basis_[1]);
      basis_[0] = right_hand_side;
      add(basis_[0], -1, basis_[1]);
      residual_norm = orthonormalize(0)[0];
    }
    result.iterations += run_cycle(preconditioner, solution, residual_norm, target,
                                   std::min(restart_length(matrix_), max_iterations - result.iterations));
  }
  result.converged = residual_norm <= target && std::isfinite(target);
  return result;
}

int Fgmres::run_cycle(Preconditioner& preconditioner, NodeVector& solution, double& residual_norm,
                      double target, int length) {
  std::vector<std::vector<double>> triangle;
  std::vector<Rotation> rotations;
  std::vector<double> coordinates{residual_norm};
  int n = 0;
  for (; n < length && residual_norm > target; ++n) {
    reserve(basis_, n + 2);
    reserve(directions_, n + 1);
    preconditioner.apply(basis_[n], directions_[n]);
    preconditioner.multiply(matrix_, directions_[n], basis_[n + 1]);

    std::vector<double>& column = triangle.emplace_back(orthonormalize(n + 1));
    for (int i = 0; i < n; ++i)
      rotations[i].apply(column[i], column[i + 1]);
    const double radius = std::hypot(column[n], column[n + 1]);
    rotations.push_back({column[n] / radius, column[n + 1] / radius});
    column[n] = radius;
    coordinates.push_back(0);
    rotations[n].apply(coordinates[n], coordinates[n + 1]);
    residual_norm = std::abs(coordinates[n + 1]);
  }
  for (int j = n - 1; j >= 0; --j) {
    coordinates[j] /= triangle[j][j];
    for (int i = 0; i < j; ++i)
      coordinates[i] -= triangle[j][i] * coordinates[j];
    add(solution, coordinates[j], directions_[j]);
  }
  return n;
}

std::vector<double> Fgmres::orthonormalize(int j) {
  const Communicator& communicator = matrix_.mesh().communicator();
  NodeVector& vector = basis_[j];
  std::vector<double> coordinates(j + 1);
  for (int i = 0; i < j; ++i)
    coordinates[i] = local_dot(basis_[i], vector);
  communicator.sum(coordinates.data(), j);
  for (int i = 0; i < j; ++i)
    add(vector, -coordinates[i], basis_[i]);

  coordinates[j] = std::sqrt(communicator.sum(local_dot(vector, vector)));
  const double scale = coordinates[j] > 0 ? 1 / coordinates[j] : 0;
#pragma omp simd
  for (std::size_t i = 0; i < vector.size(); ++i)
    vector[i] *= scale;
  return coordinates;
}

double Fgmres::local_dot(const NodeVector& a, const NodeVector& b) const {
  Simd sums = 0;
  std::size_t i = 0;
  for (; i + lanes <= weights_.size(); i += lanes)
    sums += load(&weights_[i]) * load(&a[i]) * load(&b[i]);
  double sum = reduce(sums);
  for (; i < weights_.size(); ++i)
    sum += weights_[i] * a[i] * b[i];
  return sum;
}

void Fgmres::reserve(std::vector<NodeVector>& vectors, int count) const {
  while (static_cast<int>(vectors.size()) < count)
    vectors.push_back(matrix_.make_vector());
}

}  // namespace atwood
