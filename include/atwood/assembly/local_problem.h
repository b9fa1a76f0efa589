#pragma once

#include <deal.II/lac/vector.h>

#include <array>
#include <vector>

#include "atwood/assembly/local_basis.h"

namespace atwood::assembly {

/// The user's data on a face, at the quadrature points; see FacePoint. The lists are empty in the interior.
template <int dim>
struct GivenOnFace {
  FaceType type = FaceType::interior;
  std::vector<Vector<dim>> g;
  std::vector<double> rho_in;
  Drag<dim> drag;
};

template <int dim>
struct GivenOnCell {
  std::vector<Vector<dim>> force;  ///< Empty if there is none.
  std::array<GivenOnFace<dim>, 2 * dim> faces;
};

/// All that the weak form knows of one cell.
template <int dim>
struct LocalProblem {
  const LocalNumbering<dim>& numbering;
  const VelocitySpace<dim>& space;
  const CellValues<dim>& values;
  const Coefficients<dim>& coefficients;
  const GivenOnCell<dim>& given;
  /// For each of the cell's degrees of freedom.
  const dealii::Vector<double>& solution;
  const dealii::Vector<double>& rate;
};

}  // namespace atwood::assembly
