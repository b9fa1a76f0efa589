#pragma once

#include <deal.II/base/quadrature_lib.h>

#include <deque>

#include "atwood/assembly/shapes.h"

namespace atwood::assembly {

/// The scalar elements of which the DoFHandler's FESystem is made.
template <int dim>
struct BaseElements {
  explicit BaseElements(const dealii::FiniteElement<dim>& system)
      : velocity(system.base_element(0)),
        scalar(system.base_element(1)),
        trace(system.base_element(3)),
        face_pressure(system.base_element(5)) {}

  const dealii::FiniteElement<dim>& velocity;       ///< FE_DGP of degree k + 2.
  const dealii::FiniteElement<dim>& scalar;         ///< FE_DGP of degree k.
  const dealii::FiniteElement<dim>& trace;          ///< FE_FaceQ or FE_FaceP of degree k.
  const dealii::FiniteElement<dim>& face_pressure;  ///< The same of degree k + 1.
};

/// The derivative of an affine cell's map from the unit cell.
template <int dim>
Tensor<dim> axes_of(const typename dealii::Triangulation<dim>::cell_iterator& cell) {
  Tensor<dim> edges;
  for (unsigned a = 0; a < dim; ++a)
    edges[a] = cell->vertex(1U << a) - cell->vertex(0);
  return transpose(edges);
}

/// The elements on one face of a cell.
template <int dim>
class FaceValues {
 public:
  FaceValues(const BaseElements<dim>& elements, const dealii::Quadrature<dim - 1>& quadrature, unsigned face)
      : face_(face),
        velocity_(elements.velocity, quadrature, dealii::update_values),
        scalar_(elements.scalar, quadrature,
                dealii::update_values | dealii::update_quadrature_points | dealii::update_normal_vectors |
                    dealii::update_JxW_values),
        trace_(elements.trace, quadrature, dealii::update_values),
        pressure_(elements.face_pressure, quadrature, dealii::update_values) {}

  void reinit(const typename dealii::Triangulation<dim>::cell_iterator& cell) {
    for (dealii::FEFaceValues<dim>* values : {&velocity_, &scalar_, &trace_, &pressure_})
      values->reinit(cell, face_);
  }
  /// For the points, their weights and the normal.
  const dealii::FEFaceValues<dim>& geometry() const { return scalar_; }

 private:
  Shapes<dim> of_cell(const dealii::FEFaceValues<dim>& values) const {
    return {values, 0, values.dofs_per_cell, scalar_};
  }
  Shapes<dim> of_face(const dealii::FEFaceValues<dim>& values) const {
    const unsigned size = values.get_fe().n_dofs_per_face();
    return {values, face_ * size, size, scalar_};
  }

  unsigned face_;
  dealii::FEFaceValues<dim> velocity_, scalar_, trace_, pressure_;

 public:
  const Shapes<dim> velocity = of_cell(velocity_), scalar = of_cell(scalar_);
  const Shapes<dim> trace = of_face(trace_), pressure = of_face(pressure_);
};

/// The elements in a cell and on all its faces, at the points of a Gauss rule.
template <int dim>
class CellValues {
 public:
  CellValues(const BaseElements<dim>& elements, unsigned n_points_per_axis)
      : elements_(elements),
        n_points_per_axis_(n_points_per_axis),
        velocity_(elements.velocity, dealii::QGauss<dim>(n_points_per_axis),
                  dealii::update_values | dealii::update_gradients),
        scalar_(elements.scalar, velocity_.get_quadrature(),
                dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points |
                    dealii::update_JxW_values) {
    for (const unsigned face : dealii::GeometryInfo<dim>::face_indices())
      faces.emplace_back(elements, dealii::QGauss<dim - 1>(n_points_per_axis), face);
  }
  /// For mesh_loop. FEValues cannot be copied.
  CellValues(const CellValues& other) : CellValues(other.elements_, other.n_points_per_axis_) {}
  CellValues& operator=(const CellValues&) = delete;

  void reinit(const typename dealii::Triangulation<dim>::cell_iterator& cell) {
    velocity_.reinit(cell);
    scalar_.reinit(cell);
    for (FaceValues<dim>& face : faces)
      face.reinit(cell);
  }
  /// For the cell, its points and their weights.
  const dealii::FEValues<dim>& geometry() const { return scalar_; }

 private:
  BaseElements<dim> elements_;
  unsigned n_points_per_axis_;
  dealii::FEValues<dim> velocity_, scalar_;

 public:
  const Shapes<dim> velocity{velocity_, 0, velocity_.dofs_per_cell, scalar_};
  const Shapes<dim> scalar{scalar_, 0, scalar_.dofs_per_cell, scalar_};
  std::deque<FaceValues<dim>> faces;
};

/// Exact for convection at constant density, and for the velocity's mass matrix.
inline unsigned n_form_points(int degree) {
  return std::max((3 * degree + 5) / 2, degree + 3);
}

/// The user's expressions need more: a force that is a gradient does no work only if it is integrated
/// exactly.
inline unsigned n_data_points(int degree) {
  return n_form_points(degree) + 1;
}

}  // namespace atwood::assembly
