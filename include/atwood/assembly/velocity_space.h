#pragma once

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/lac/vector.h>

#include <vector>

#include "atwood/assembly/points.h"

namespace atwood::assembly {

/// The cell velocity on the unit cell: the space of Brezzi, Douglas and Marini, within FE_DGP(k + 2)^dim.
///
/// The face pressures, of degree k + 1, are to make the normal velocity continuous. On a square or a cube the
/// polynomials of that degree are too few for it. They are completed by the fields
///     w(x) ((k + 1 + dim) x_a e_a - x),
/// for each axis a and each monomial w of degree k + 1 that is free of x_a. These have no divergence, and
/// their normal traces have degree k + 1.
template <int dim>
class VelocitySpace {
 public:
  /// The coefficient of a shape function of FE_DGP(k + 2) in a field of the basis.
  struct Entry {
    unsigned field, shape, component;
    double value;
  };

  explicit VelocitySpace(int k) : element_(k + 2), quadrature_(k + 3) {
    shapes_to_degree_1 = shapes_to_degree(1);
    shapes_to_degree_k = shapes_to_degree(k);
    const std::vector<unsigned> polynomials = shapes_to_degree(k + 1);
    for (const unsigned shape : polynomials)
      for (unsigned component = 0; component < dim; ++component)
        entries.push_back({size++, shape, component, 1});

    for (int axis = 0; axis < dim; ++axis)
      for (int power = dim == 2 ? k + 1 : 0; power <= k + 1; ++power) {
        dealii::Vector<double> field = supplement(k, axis, power);
        for (const unsigned shape : polynomials)
          std::fill_n(&field[shape * dim], dim, 0.);
        append(field);
      }
  }

  /// The basis, which is orthonormal.
  unsigned size = 0;
  std::vector<Entry> entries;
  /// FE_DGP's shape functions are orthonormal, and each degree has those of the lower ones. So a projection
  /// keeps these coefficients, and drops the others.
  std::vector<unsigned> shapes_to_degree_1, shapes_to_degree_k;

 private:
  /// For each shape function of FE_DGP(degree), its number in our element.
  std::vector<unsigned> shapes_to_degree(int degree) const {
    const dealii::FE_DGP<dim> lower(degree);
    std::vector<unsigned> shapes;
    for (unsigned i = 0; i < lower.n_dofs_per_cell(); ++i) {
      // Both list their shape functions in the same order.
      unsigned shape = shapes.empty() ? 0 : shapes.back() + 1;
      while (moment(shape, [&](const dealii::Point<dim>& x) { return lower.shape_value(i, x); }) < 0.5)
        ++shape;
      shapes.push_back(shape);
    }
    return shapes;
  }

  template <typename Function>
  double moment(unsigned shape, const Function& function) const {
    double sum = 0;
    for (unsigned q = 0; q < quadrature_.size(); ++q)
      sum += quadrature_.weight(q) * element_.shape_value(shape, quadrature_.point(q)) *
             function(quadrature_.point(q));
    return sum;
  }

  /// The coefficients, shape by shape, of the field whose w has this power of the next axis.
  dealii::Vector<double> supplement(int k, int axis, int power) const {
    dealii::Vector<double> field(element_.n_dofs_per_cell() * dim);
    for (unsigned i = 0; i < field.size(); ++i)
      field[i] = moment(i / dim, [&, component = static_cast<int>(i % dim)](dealii::Point<dim> x) {
        // About the centre, the part of the highest degree is largest beside the rest.
        for (int a = 0; a < dim; ++a)
          x[a] -= 0.5;
        const double w = std::pow(x[(axis + 1) % dim], power) * std::pow(x[(axis + 2) % dim], k + 1 - power);
        return w * x[component] * (component == axis ? k + dim : -1);
      });
    return field;
  }

  /// By Gram and Schmidt.
  void append(dealii::Vector<double> field) {
    for (const dealii::Vector<double>& other : supplements_)
      field.add(-(field * other), other);
    field /= field.l2_norm();
    for (unsigned i = 0; i < field.size(); ++i)
      if (std::abs(field[i]) > 1e-9)
        entries.push_back({size, i / dim, i % dim, field[i]});
    supplements_.push_back(std::move(field));
    ++size;
  }

  dealii::FE_DGP<dim> element_;
  dealii::QGauss<dim> quadrature_;
  std::vector<dealii::Vector<double>> supplements_;
};

}  // namespace atwood::assembly
