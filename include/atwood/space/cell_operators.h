#pragma once

#include <vector>

#include "atwood/space/batch.h"
#include "atwood/space/layout.h"

namespace atwood {

/// The linear maps that take a batch's unknowns to polynomials in physical space, and their adjoints.
template <int dim>
class CellOperators {
 public:
  using Vector = Tuple<Simd, dim>;
  using Tensor = Tuple<Vector, dim>;  ///< In a gradient the first index is the derivative's.

  explicit CellOperators(const Element& element)
      : element_(element), n_velocity_modes_(element.polynomials(element.velocity_degree).cell.n_modes()) {}

  void velocity(const Batch& batch, const Simd* unknowns, Vector* modes) const {
    element_.velocity.forward.apply(unknowns, modes);
    map(leading<dim>(batch.piola), modes, n_velocity_modes_);
  }

  /// Overwrites the modes with those for the reference velocities.
  void test_velocity(const Batch& batch, Vector* modes, Simd* residual) const {
    map(transpose(leading<dim>(batch.piola)), modes, n_velocity_modes_);
    element_.velocity.adjoint.apply(modes, residual);
  }

  /// Of the L2 projection onto `space`.
  template <typename Entry>
  static void gradient(const Batch& batch, const Polynomials& polynomials, const Entry* modes,
                       Tuple<Entry, dim>* result) {
    polynomials.gradient.forward.apply(modes, result);
    map(leading<dim>(batch.inverse), result, polynomials.gradient.forward.n_rows() / dim);
  }

  /// Spoils `by_gradient`.
  static void add_test_gradient(const Batch& batch, const Polynomials& polynomials, Tensor* by_gradient,
                                Vector* modes) {
    map(transpose(leading<dim>(batch.inverse)), by_gradient, polynomials.gradient.forward.n_rows() / dim);
    polynomials.gradient.adjoint.add(by_gradient, modes);
  }

 private:
  template <typename Entry>
  static void map(const Tensor& matrix, Entry* entries, int count) {
    for (int i = 0; i < count; ++i)
      entries[i] = multiply(matrix, entries[i]);
  }

  const Element& element_;
  int n_velocity_modes_;
};

}  // namespace atwood
