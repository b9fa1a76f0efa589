#pragma once

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>

#include <map>
#include <optional>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/mesh/dealii_partition.h"
#include "atwood/space/space.h"

namespace atwood {

template <int dim>
const DealiiPartition<dim>& partition_of(const Mesh& mesh) {
  if (mesh.dimension() != dim)
    throw InputError(concatenate("the program asks for a DoFHandler in ", dim, "D, but the case is ",
                                 mesh.dimension(), "D"));
  return static_cast<const DealiiPartition<dim>&>(mesh.partition());
}

template <int dim>
Point from_dealii(const dealii::Point<dim>& point) {
  Point result;
  for (int a = 0; a < dim; ++a)
    result[a] = point[a];
  return result;
}

/// Takes the modes of a Basis to the coefficients of the same polynomial in one of deal.II's elements, given
/// both sets of functions at a quadrature's points: a row for each.
inline Matrix change_of_basis(const Matrix& ours, const Matrix& theirs, const std::vector<double>& weights) {
  Matrix weighted = theirs.transposed();
  for (int i = 0; i < weighted.n_rows(); ++i)
    for (int q = 0; q < weighted.n_columns(); ++q)
      weighted(i, q) *= weights[q];
  Matrix mass = weighted * theirs;
  invert(mass.row(0), mass.n_rows(), mass.n_rows());
  return mass * (weighted * ours);
}

inline Matrix identity_matrix(int size) {
  Matrix result(size, size);
  for (int i = 0; i < size; ++i)
    result(i, i) = 1;
  return result;
}

/// The degrees of freedom of one cell at a time.
template <int dim>
class CellDofs {
 public:
  explicit CellDofs(const Space& space)
      : mesh_(space.mesh()),
        partition_(partition_of<dim>(mesh_)),
        element_(partition_.dof_handler().get_fe()),
        indices_(element_.n_dofs_per_cell()) {
    const Element& ours = space.element();
    if (mesh_.spaces().degree != ours.degree ||
        mesh_.spaces().n_transported != space.layout().n_transported())
      throw std::logic_error("the mesh's DoFHandler was made for other spaces");
    for (int base = 0; base < 2 && !mesh_.shape().is_simplex; ++base)
      face_values_[base].emplace(element_.base_element(4 + base), dealii::QGauss<dim - 1>(ours.degree + 2),
                                 dealii::update_values | dealii::update_quadrature_points);
  }

  void visit(int cell) {
    cell_ = cell;
    partition_.iterators()[cell]->get_dof_indices(indices_);
    // deal.II may have the axes in another order.
    if (!mesh_.shape().is_simplex)
      axes_ = mesh_.forest().dealii_axes(mesh_.cells()[cell]);
    const auto [entry, is_new] = by_axes_.try_emplace(axes_);
    const int degree = mesh_.spaces().degree;
    if (is_new)
      entry->second = {cell_matrix(0, Element::velocity_degree_of(mesh_.shape(), degree), axes_),
                       cell_matrix(1, degree, axes_)};
    in_cell_ = &entry->second;
  }
  unsigned index(unsigned component, int i) const {
    return indices_[element_.component_to_system_index(component, i)];
  }

  /// FE_DGP is orthonormal, so the transpose takes its coefficients back.
  const Matrix& in_cell(bool is_velocity) const { return (*in_cell_)[is_velocity ? 0 : 1]; }

  /// Our number of the face that has this one in deal.II.
  int own_face(unsigned face) const {
    if (!mesh_.shape().is_simplex)
      return 2 * axes_[face / 2] + static_cast<int>(face % 2);
    // deal.II has a mapped box as it was before.
    const Grid& grid = mesh_.forest().grid();
    const AffineMap map =
        grid.mapping ? map_in_space(grid, mesh_.cells()[cell_].leaf) : mesh_.cells()[cell_].map;
    const Point center = from_dealii(partition_.iterators()[cell_]->face(face)->center());
    int nearest = 0;
    for (int f = 1; f < map.shape.n_faces(); ++f)
      if (norm(map.face(f).center() - center) < norm(map.face(nearest).center() - center))
        nearest = f;
    return nearest;
  }

  Matrix on_face(unsigned face, bool is_pressure) {
    const Shape shape = mesh_.shape();
    const Basis basis(shape.face(), mesh_.spaces().degree + (is_pressure ? 1 : 0));
    if (shape.is_simplex)
      return identity_matrix(basis.size());
    dealii::FEFaceValues<dim>& values = *face_values_[is_pressure ? 1 : 0];
    values.reinit(typename dealii::Triangulation<dim>::cell_iterator(partition_.iterators()[cell_]), face);
    const int normal_axis = own_face(face) / 2;
    std::vector<Point> points;
    Matrix theirs(static_cast<int>(values.n_quadrature_points), basis.size());
    for (int q = 0; q < theirs.n_rows(); ++q) {
      const auto unit = values.get_mapping().transform_real_to_unit_cell(partition_.iterators()[cell_],
                                                                         values.quadrature_point(q));
      Point xi;
      for (int a = 0; a < dim; ++a)
        xi[axes_[a]] = unit[a];
      points.emplace_back(xi[normal_axis == 0 ? 1 : 0], dim == 2 ? 0 : xi[normal_axis == 2 ? 1 : 2]);
      for (int i = 0; i < basis.size(); ++i)
        theirs(q, i) = values.shape_value(face * basis.size() + i, q);
    }
    return change_of_basis(basis.values(points), theirs, values.get_quadrature().get_weights());
  }

 private:
  /// `axes` has our number of each of deal.II's.
  Matrix cell_matrix(int base, int degree, const std::array<int, 3>& axes) const {
    const Basis basis(mesh_.shape(), degree);
    if (mesh_.shape().is_simplex)
      return identity_matrix(basis.size());
    const dealii::QGauss<dim> quadrature(degree + 1);
    std::vector<Point> points;
    Matrix theirs(static_cast<int>(quadrature.size()), basis.size());
    for (int q = 0; q < theirs.n_rows(); ++q) {
      Point& xi = points.emplace_back();
      for (int a = 0; a < dim; ++a)
        xi[axes[a]] = quadrature.point(q)[a];
      for (int i = 0; i < basis.size(); ++i)
        theirs(q, i) = element_.base_element(base).shape_value(i, quadrature.point(q));
    }
    return change_of_basis(basis.values(points), theirs, quadrature.get_weights());
  }

  const Mesh& mesh_;
  const DealiiPartition<dim>& partition_;
  const dealii::FiniteElement<dim>& element_;
  std::map<std::array<int, 3>, std::array<Matrix, 2>> by_axes_;
  const std::array<Matrix, 2>* in_cell_ = nullptr;
  std::array<std::optional<dealii::FEFaceValues<dim>>, 2> face_values_;
  std::vector<dealii::types::global_dof_index> indices_;
  int cell_ = 0;
  std::array<int, 3> axes_{0, 1, 2};  ///< Our number of each of deal.II's.
};

}  // namespace atwood
