#pragma once

#include <deal.II/lac/full_matrix.h>

#include <array>
#include <vector>

#include "atwood/assembly/cell_values.h"
#include "atwood/assembly/local_numbering.h"
#include "atwood/assembly/velocity_space.h"

namespace atwood::assembly {

/// Some of the unknowns, or their equations: these flags, joined by `|`.
using Fields = unsigned;
constexpr Fields cell_velocity = 1, cell_pressure = 2, cell_density = 4, face_flow = 8, face_density = 16;
constexpr Fields flow_fields = cell_velocity | cell_pressure | face_flow;
constexpr Fields density_fields = cell_density | face_density;

/// Where a face of a deal.II cell is in the block matrix.
///
/// Multigrid wants each block in a basis that is sorted by degree. And the two faces of a periodic pair,
/// which the DoFHandler keeps apart, share a block.
struct LinkedFace {
  int block = 0;
  int boundary = -1;  ///< Among the problem's, or negative in the interior.
  /// Each column has the coefficients of one function of that basis: to degree k, and to degree k + 1.
  dealii::FullMatrix<double> trace_modes, pressure_modes;
};

template <int dim>
using LinkedFaces = std::array<LinkedFace, 2 * dim>;

/// The order of the flow's modes in a block. The density's follow them.
struct BlockOrder {
  std::vector<int> velocity;  ///< For each mode, the first of its adjacent components.
  std::vector<int> pressure;
};

/// The functions in which a linear system seeks its update on one cell, and with which it tests. Each is a
/// combination of the element's shape functions, as in AffineConstraints. The cell's own come first, and then
/// a block for each face.
struct LocalBasis {
  struct Entry {
    unsigned function, dof;
    double weight;
  };

  Fields fields = 0;
  unsigned n_in_cell = 0, size = 0;
  std::vector<Entry> entries = {};
};

/// Makes the LocalBasis of any cell.
template <int dim>
class LocalBases {
  using Numbering = LocalNumbering<dim>;

 public:
  LocalBases(const dealii::FiniteElement<dim>& element, BlockOrder order)
      : numbering(element),
        space(static_cast<int>(BaseElements<dim>(element).scalar.degree)),
        order_(std::move(order)) {}

  unsigned block_size(Fields fields) const {
    const unsigned n_traces = numbering.n_on_face(Numbering::density);
    return ((fields & face_flow) != 0 ? dim * n_traces + numbering.n_on_face(Numbering::pressure) : 0) +
           ((fields & face_density) != 0 ? n_traces : 0);
  }

  LocalBasis make(Fields fields, const typename dealii::Triangulation<dim>::cell_iterator& cell,
                  const LinkedFaces<dim>& faces) const {
    LocalBasis basis{fields};
    if ((fields & cell_velocity) != 0)
      append_velocity(axes_of<dim>(cell), basis);
    if ((fields & cell_pressure) != 0)
      append_scalar(Numbering::pressure, basis);
    if ((fields & cell_density) != 0)
      append_scalar(Numbering::density, basis);
    basis.n_in_cell = basis.size;
    for (unsigned f = 0; f < 2 * dim; ++f)
      append_face(f, faces[f], basis);
    return basis;
  }

  const Numbering numbering;
  const VelocitySpace<dim> space;

 private:
  /// Piola's map takes the fields from the unit cell, and keeps them free of divergence. Its scale is ours to
  /// choose.
  void append_velocity(const Tensor<dim>& axes, LocalBasis& basis) const {
    const Tensor<dim> piola = axes / std::pow(std::abs(determinant(axes)), 1. / dim);
    for (const auto& [field, shape, axis, value] : space.entries)
      for (unsigned c = 0; c < dim; ++c)
        if (piola[c][axis] != 0)
          basis.entries.push_back({basis.size + field, numbering.in_cell(c, shape), piola[c][axis] * value});
    basis.size += space.size;
  }

  void append_scalar(unsigned component, LocalBasis& basis) const {
    for (unsigned shape = 0; shape < numbering.n_in_cell(component); ++shape)
      basis.entries.push_back({basis.size++, numbering.in_cell(component, shape), 1});
  }

  void append_face(unsigned f, const LinkedFace& face, LocalBasis& basis) const {
    const auto add = [&](unsigned place, unsigned component, const dealii::FullMatrix<double>& modes,
                         unsigned mode) {
      for (unsigned shape = 0; shape < modes.m(); ++shape)
        basis.entries.push_back(
            {basis.size + place, numbering.on_face(f, component, shape), modes(shape, mode)});
    };
    if ((basis.fields & face_flow) != 0) {
      for (unsigned mode = 0; mode < face.trace_modes.n(); ++mode)
        for (unsigned c = 0; c < dim; ++c)
          add(order_.velocity[mode] + c, c, face.trace_modes, mode);
      for (unsigned mode = 0; mode < face.pressure_modes.n(); ++mode)
        add(order_.pressure[mode], Numbering::pressure, face.pressure_modes, mode);
    }
    if ((basis.fields & face_density) != 0)
      for (unsigned mode = 0; mode < face.trace_modes.n(); ++mode)
        add(block_size(basis.fields & face_flow) + mode, Numbering::density, face.trace_modes, mode);
    basis.size += block_size(basis.fields);
  }

  BlockOrder order_;
};

}  // namespace atwood::assembly
