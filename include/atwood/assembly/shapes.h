#pragma once

#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>

#include <numeric>
#include <vector>

#include "atwood/assembly/points.h"

namespace atwood::assembly {

/// sum += factor * entry. Component by component, since a temporary with derivatives would allocate.
template <typename Number>
void add_scaled(Number& sum, double factor, const Number& entry) {
  sum += factor * entry;
}

template <int rank, int dim, typename Number>
void add_scaled(dealii::Tensor<rank, dim, Number>& sum, double factor,
                const dealii::Tensor<rank, dim, Number>& entry) {
  for (int i = 0; i < dim; ++i)
    add_scaled(sum[i], factor, entry[i]);
}

/// The shape functions phi_i of a scalar element, at the quadrature points of a cell or of a face. A field is
/// the list of its coefficients, each of which is an `Entry`: a number, a vector or a tensor.
template <int dim>
class Shapes {
 public:
  /// `size` of those of `values`, from `first` on. `geometry` has the same points, and their weights.
  Shapes(const dealii::FEValuesBase<dim>& values, unsigned first, unsigned size,
         const dealii::FEValuesBase<dim>& geometry)
      : values_(values), first_(first), size_(size), geometry_(geometry) {}

  unsigned size() const { return size_; }

  template <typename Entry>
  Entry value(const std::vector<Entry>& field, unsigned q) const {
    Entry sum{};
    for (unsigned i = 0; i < size_; ++i)
      add_scaled(sum, phi(i, q), field[i]);
    return sum;
  }

  template <typename Number>
  Vector<dim, Number> gradient(const std::vector<Number>& field, unsigned q) const {
    Vector<dim, Number> sum;
    for (unsigned i = 0; i < size_; ++i)
      for (int j = 0; j < dim; ++j)
        sum[j] += grad_phi(i, q)[j] * field[i];
    return sum;
  }

  template <typename Number>
  Tensor<dim, Number> gradient(const std::vector<Vector<dim, Number>>& field, unsigned q) const {
    Tensor<dim, Number> sum;
    for (unsigned i = 0; i < size_; ++i)
      for (int c = 0; c < dim; ++c)
        for (int j = 0; j < dim; ++j)
          sum[c][j] += grad_phi(i, q)[j] * field[i][c];
    return sum;
  }

  /// Adds a point's share of the integral of factor phi_i to each row i.
  template <typename Entry>
  void test(const Entry& factor, unsigned q, std::vector<Entry>& rows) const {
    for (unsigned i = 0; i < size_; ++i)
      add_scaled(rows[i], phi(i, q) * geometry_.JxW(q), factor);
  }

  /// The same for factor . grad phi_i.
  template <typename Number>
  void test_gradient(const Vector<dim, Number>& factor, unsigned q, std::vector<Number>& rows) const {
    for (unsigned i = 0; i < size_; ++i)
      for (int j = 0; j < dim; ++j)
        rows[i] += grad_phi(i, q)[j] * geometry_.JxW(q) * factor[j];
  }

  template <typename Number>
  void test_gradient(const Tensor<dim, Number>& factor, unsigned q,
                     std::vector<Vector<dim, Number>>& rows) const {
    for (unsigned i = 0; i < size_; ++i)
      for (int c = 0; c < dim; ++c)
        for (int j = 0; j < dim; ++j)
          rows[i][c] += grad_phi(i, q)[j] * geometry_.JxW(q) * factor[c][j];
  }

  /// The L2 projection of the function that has `value_at(q)` at each point.
  template <typename Function>
  auto project(const Function& value_at) const {
    std::vector<std::decay_t<decltype(value_at(0))>> moments(size_);
    for (const unsigned q : values_.quadrature_point_indices())
      test(value_at(q), q, moments);
    return with_moments(moments);
  }

  /// The field whose integrals against the shape functions are these.
  template <typename Entry>
  std::vector<Entry> with_moments(const std::vector<Entry>& moments) const {
    const dealii::FullMatrix<double>& inverse = inverse_mass();
    const double scale = 1 / measure();
    std::vector<Entry> field(size_);
    for (unsigned i = 0; i < size_; ++i)
      for (unsigned j = 0; j < size_; ++j)
        add_scaled(field[i], scale * inverse(i, j), moments[j]);
    return field;
  }

  /// The volume or the area.
  double measure() const {
    return std::accumulate(geometry_.get_JxW_values().begin(), geometry_.get_JxW_values().end(), 0.);
  }

 private:
  double phi(unsigned i, unsigned q) const { return values_.shape_value(first_ + i, q); }
  const Vector<dim>& grad_phi(unsigned i, unsigned q) const { return values_.shape_grad(first_ + i, q); }

  /// For a unit measure. The cells are affine, so the first one's serves all.
  const dealii::FullMatrix<double>& inverse_mass() const {
    if (!inverse_mass_.empty())
      return inverse_mass_;
    inverse_mass_.reinit(size_, size_);
    for (const unsigned q : values_.quadrature_point_indices()) {
      const double weight = geometry_.JxW(q) / measure();
      for (unsigned i = 0; i < size_; ++i)
        for (unsigned j = 0; j < size_; ++j)
          inverse_mass_(i, j) += phi(i, q) * phi(j, q) * weight;
    }
    inverse_mass_.gauss_jordan();
    return inverse_mass_;
  }

  const dealii::FEValuesBase<dim>& values_;
  unsigned first_, size_;
  const dealii::FEValuesBase<dim>& geometry_;
  mutable dealii::FullMatrix<double> inverse_mass_;
};

}  // namespace atwood::assembly
