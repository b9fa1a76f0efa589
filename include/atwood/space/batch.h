#pragma once

#include <memory>
#include <vector>

#include "atwood/base/simd.h"
#include "atwood/element/quadrature.h"
#include "atwood/mesh/mesh.h"

namespace atwood {

using Vector3 = Tuple<Simd, 3>;
using Tensor3 = Tuple<Vector3, 3>;

/// A face of a batch that lies on the boundary in some lanes.
struct BoundaryFace {
  /// One or zero. All are zero in a lane whose face is interior.
  Simd is_velocity = 0, is_symmetry = 0, is_traction = 0;
  /// At the quadrature points, if the batch is curved: the true normal times the stretch of the area.
  std::vector<Vector3> normals;
  int index = 0;  ///< Among this rank's.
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

/// The geometry of consecutive cells, one to a lane.
/// Lanes beyond the last cell of the mesh repeat it. A cell with fewer faces than others fills up with its
/// first, at no area.
struct Batch {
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
    Simd side_per_volume;            ///< The area of its side over the cell's volume.
    Simd diameter;                   ///< Of its side.
    Simd penalty_length;             ///< The diameter, but at most a few times the cell's height.
    std::array<int, lanes> indices;  ///< In the mesh.
    std::shared_ptr<const BoundaryFace> boundary;  ///< None if the face is interior in all lanes.
    std::shared_ptr<Part> part;
  };

  /// As if they were straight and interior. Space adds the rest.
  Batch(const std::vector<Mesh::Cell>& cells, int batch);

  int index() const { return first_cell / lanes; }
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

  std::shared_ptr<const Curvature> curvature;  ///< Null if all are straight.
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
