#pragma once

#include <memory>
#include <vector>

#include "atwood/base/simd.h"
#include "atwood/element/quadrature.h"
#include "atwood/mesh/mesh.h"

namespace atwood {

using Vector3 = Tuple<Simd, 3>;
using Tensor3 = Tuple<Vector3, 3>;

/// The boundary conditions on one face of a batch. Lanes whose face is interior hold zeros.
struct BoundaryData {
  /// One or zero.
  Simd is_velocity = 0, is_symmetry = 0, is_traction = 0;
  /// The modes, to degree k + 1, of the velocity or the traction; the latter without the ambient pressure.
  std::vector<Vector3> modes;
  /// Those of its normal part. On a curved face these are of the carried velocity, and the traction's `modes`
  /// are per area of the straight face.
  std::vector<Simd> normal_modes;
  /// At the quadrature points, if the batch is curved: the true normal times the stretch of the area.
  std::vector<Vector3> normals;
  /// At the quadrature points. Those of the other transported fields follow.
  std::vector<Simd> inflow_density;

  /// The drag on fluid that enters through a traction face; see Backflow.
  struct Drag {
    Simd normal = 0, tangential = 0;  ///< From zero to one.
    Simd free_wavenumber = 0;         ///< Times the kinematic viscosity, the speed that meets no drag.
    Simd stiffness = 0;  ///< A further drag across thin cells, whose tangential velocity weighs little.
    Vector3 drift{};     ///< The tangential velocity that meets none.
  } drag;

  /// On symmetry faces; empty if there is none.
  std::vector<Vector3> wind;       ///< The modes of the tangential traction.
  std::vector<Simd> inverse_slip;  ///< One over the slip length, at the quadrature points.

  struct Diffusion {
    Simd has_value = 0;       ///< One or zero.
    std::vector<Simd> modes;  ///< Of the value, or else of the outward flux.
  };
  std::vector<Diffusion> diffusion;  ///< For each transported field; empty if none diffuses.
};

/// The derivative of a force or a source at the quadrature points, for Jacobians.
struct Slope {
  static constexpr int first_field = 3;

  int argument;  ///< A component of the velocity, or first_field plus a transported field.
  std::vector<Vector3> values;
};

/// What sets curved cells apart from the straight ones that stand for them, at the quadrature points.
///
/// The batch's own geometry stays that of the straight cells. With the derivative F of the map from those to
/// the true ones, and its determinant j, the unknowns give a carried velocity c there. Piola's map makes the
/// true one of it, F c / j, which has the same fluxes and no divergence. So whatever concerns fluxes is
/// written with c, as on a straight cell.
struct Curvature {
  struct Metric {
    Tensor3 piola;  ///< F / j.
    Tensor3
        inverse;  ///< The inverse of F's transpose: takes a gradient in the straight cell to the true one.
    Simd volume;  ///< j.
    Vector3 position;
  };

  std::vector<Metric> points;
  std::vector<Simd> means;  ///< The true mean of each mode, to the velocity's degree.
  int n_scalar_modes;
};

/// Consecutive cells, one to a lane, with all that the weak form needs to know about them.
/// Lanes beyond the last cell of the mesh repeat it. A cell with fewer faces than others fills up with its
/// first, at no area.
struct CellBatch {
  /// Where a face lies on the cell, if it is not a whole side in all lanes.
  struct Part {
    std::vector<std::pair<int, Simd>>
        sides;                  ///< Each with one in the lanes whose face lies on it, or else zero.
    Simd is_part = 0;           ///< One, or zero for a whole side.
    Simd share = 0;             ///< Of the side's area.
    std::array<Simd, 4> signs;  ///< What mirrors a mode onto the first part, by its odd axes.
  };

  struct Face {
    /// At a quadrature point of a boundary face, curved or not.
    Vector3 true_normal(int q) const {
      return boundary->normals.empty()
                 ? normal
                 : 1 / sqrt(dot(boundary->normals[q], boundary->normals[q])) * boundary->normals[q];
    }

    Vector3 normal;
    Simd area;
    Simd side_per_volume;                    ///< The area of its side over the cell's volume.
    Simd diameter;                           ///< Of its side.
    Simd penalty_length;                     ///< The diameter, but at most a few times the cell's height.
    std::array<int, lanes> indices;          ///< In the mesh.
    std::unique_ptr<BoundaryData> boundary;  ///< None if the face is interior in all lanes.
    std::unique_ptr<Part> part;
  };

  /// The geometry alone; ProblemData adds the rest.
  CellBatch(const std::vector<Mesh::Cell>& cells, int batch);

  int cell(int lane) const { return first_cell + std::min(lane, n_cells - 1); }

  int n_faces() const { return static_cast<int>(faces.size()); }
  bool has_split_sides() const { return n_faces() > n_sides; }

  /// Of a field of the element's degree.
  Simd mean(const Simd* modes) const { return curvature ? mean(modes, curvature->n_scalar_modes) : modes[0]; }
  template <typename Entry>
  Entry mean(const Entry* modes, int n_modes) const {
    Entry sum = modes[0];
    for (int i = 1; curvature && i < n_modes; ++i)
      sum += curvature->means[i] * modes[i];
    return sum;
  }
  /// By its first mode.
  void set_mean(const Simd& value, Simd* modes) const {
    modes[0] = 0;
    modes[0] = value - mean(modes);
  }
  /// The share of a point of the element's quadrature in the cell's mean.
  Simd weight(const Quadrature& quadrature, int q) const {
    return curvature ? quadrature.weights[q] * curvature->points[q].volume * volume / true_volume
                     : Simd(quadrature.weights[q]);
  }

  int first_cell;
  int n_sides;
  int n_cells;
  Simd is_cell;  ///< One, or zero in a repeated lane.
  Simd volume;
  Simd true_volume;
  Simd diameter;
  Simd size;                 ///< The root of the Jacobian determinant.
  Tensor3 piola;             ///< The Jacobian over `size`: takes a reference velocity to the physical one.
  bool is_isotropic = true;  ///< Whether `piola` keeps lengths, in all lanes.
  Tensor3 inverse;  ///< The inverse transposed Jacobian: takes a reference gradient to the physical one.
  std::vector<Face> faces;  ///< By the slots of MeshCell.

  std::unique_ptr<Curvature> curvature;  ///< Null if all are straight.

  std::vector<Simd> force;            ///< Modes, as the carried velocity's; empty if there is none.
  std::vector<Simd> point_viscosity;  ///< At the quadrature points; empty if it is constant.
  Simd viscosity = 0;                 ///< The largest in the cell.
  std::vector<Slope> force_slopes;
  Simd drag = 0;  ///< About the force per velocity.

  struct Field {
    std::vector<Simd> point_diffusivity;  ///< As for the viscosity.
    Simd diffusivity = 0;
    std::vector<Simd> source;  ///< Modes; empty if there is none.
    std::vector<Slope> source_slopes;
    Simd reaction = 0;       ///< About the source per field.
    Simd density_slope = 0;  ///< The equation of state's mean derivative.
  };
  /// For each transported field. Empty if they are purely advected, and there is no equation of state.
  std::vector<Field> fields;
  /// The mass flux by diffusion, if the inertia sees one: its modes in the cell, and on each face the outward
  /// ones times the area.
  std::vector<Vector3> diffused_mass;
  std::vector<Simd> diffused_face_mass;
};

/// The first `dim` components.
template <int dim>
[[gnu::always_inline]] inline Tuple<Simd, dim> leading(const Vector3& vector) {
  return Tuple<Simd, dim>::generate([&](int i) { return vector[i]; });
}

template <int dim>
[[gnu::always_inline]] inline auto leading(const Tensor3& tensor) {
  return Tuple<Tuple<Simd, dim>, dim>::generate([&](int i) { return leading<dim>(tensor[i]); });
}

inline Point get_lane(const Vector3& vector, int lane) {
  return {lanes_of(vector[0])[lane], lanes_of(vector[1])[lane], lanes_of(vector[2])[lane]};
}

inline void set_lane(Vector3& vector, int lane, const Point& value) {
  for (int a = 0; a < 3; ++a)
    lanes_of(vector[a])[lane] = value[a];
}

}  // namespace atwood
