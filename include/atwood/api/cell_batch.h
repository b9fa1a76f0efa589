#pragma once

#include "atwood/data/linearization.h"
#include "atwood/model/model.h"

namespace atwood {
/// A boundary face with its conditions.
struct BoundaryData : BoundaryFace, BoundaryValue {
  using Drag = atwood::Drag;
  Drag drag;
};

/// A program's copy of a Batch, with its Data beside the geometry. The solver never reads it.
struct CellBatch : Batch {
  struct Face : Batch::Face {
    std::shared_ptr<BoundaryData> boundary = nullptr;  ///< None if the face is interior in all lanes.
  };

  struct Field {
    std::vector<Simd> point_diffusivity;  ///< As for the viscosity.
    Simd diffusivity = 0;
    std::vector<Simd> source;  ///< Modes; empty if there is none.

    // The solver keeps the derivatives of the laws to itself, so these are empty or zero.
    std::vector<Slope> source_slopes = {};
    Simd reaction = 0, density_slope = 0;
  };

  /// The geometry alone.
  explicit CellBatch(const Batch& batch);
  CellBatch(const std::vector<Mesh::Cell>& cells, int batch) : CellBatch(Batch(cells, batch)) {}

  void load(const Options& options, const Data& data);

  std::vector<Face> faces;

  std::vector<Simd> force;            ///< Modes, as the carried velocity's; empty if there is none.
  std::vector<Simd> point_viscosity;  ///< At the quadrature points; empty if it is constant.
  Simd viscosity = 0;                 ///< The largest in the cell.
  std::vector<Slope> force_slopes;    ///< Empty, as the source's.
  Simd drag = 0;                      ///< Zero, likewise.

  /// For each transported field. Empty if they are purely advected, and there is no equation of state.
  std::vector<Field> fields;

  /// See DiffusedMass.
  std::vector<Vector3> diffused_mass;
  std::vector<Simd> diffused_face_mass;
};
}  // namespace atwood
