#include "atwood/element/transform.h"

namespace atwood {

Transform::Transform(const Quadrature& quadrature, int degree)
    : n_modes_(n_polynomials(quadrature.shape.dimension, degree)) {
  constexpr std::size_t widest_entry = 9;
  std::size_t n_intermediates = 0;
  int axis = quadrature.shape.dimension;
  for (Matrix& factor : Basis(quadrature.shape, degree).factorized_values(quadrature)) {
    evaluation_.emplace_back(factor);
    n_intermediates += factor.n_rows();

    const std::vector<double>& weights = quadrature.axes[--axis].weights;
    const int rows_per_point = n_polynomials(axis, degree);
    for (int i = 0; i < factor.n_rows(); ++i)
      for (int j = 0; j < factor.n_columns(); ++j)
        factor(i, j) *= weights[i / rows_per_point % weights.size()];
    projection_.emplace(projection_.begin(), factor.transposed());
  }

  static std::vector<Simd> scratch;
  scratch.resize(std::max(scratch.size(), widest_entry * n_intermediates));
  scratch_ = &scratch;
}

}  // namespace atwood
