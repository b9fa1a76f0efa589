#pragma once

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/trilinos_vector.h>
#include "atwood/api/initial_state.h"
#include "atwood/api/solution.h"

namespace atwood {

// The fields as deal.II sees them. `dim` must be the mesh's dimension, and all calls are collective.

/// Where the fields are among the components of the DoFHandler's element.
struct Components {
  explicit Components(const Mesh& mesh)
      : density(mesh.dimension()), pressure(density + mesh.spaces().n_transported), on_faces(pressure + 1) {}

  unsigned velocity = 0;  ///< The first of `dim`.
  unsigned density;       ///< The other transported fields follow.
  unsigned pressure;
  unsigned on_faces;  ///< Add this for the same field on the faces.
};

/// On hypercubes its element is made of FE_DGP, and of FE_FaceQ in 2D or FE_FaceP in 3D. On simplices it
/// numbers the modes of Atwood's own Basis, and has no shape functions. Its triangulation has straight edges,
/// and is a box before its `mapping`.
template <int dim>
const dealii::DoFHandler<dim>& dof_handler(const Mesh& mesh);

/// With the ghost entries that deal.II's tools read, so it cannot be written to. The pressure is the one that
/// the output has. A face that has children is left at zero.
template <int dim>
dealii::TrilinosWrappers::MPI::Vector to_dof_vector(const Solution& solution);

/// For Simulation::set_initial_fields. It copies the vector, and reads its cells' velocity and transported
/// fields. The velocity is projected like any initial one, and the fields' own ranges become their bounds.
template <int dim>
StateSource from_dof_vector(const dealii::TrilinosWrappers::MPI::Vector& vector);

}  // namespace atwood
