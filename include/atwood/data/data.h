#pragma once

#include <memory>
#include <vector>

#include "atwood/space/batch.h"

namespace atwood {

/// One entry for each batch of a Space.
template <typename Entry>
using ByBatch = std::vector<Entry>;

/// A viscosity or a diffusivity in a batch.
struct Coefficient {
  Simd largest = 0;                  ///< In each cell.
  std::vector<Simd> at_points = {};  ///< Of the quadrature; empty if it is constant.
  Simd excess_on_faces =
      0;  ///< Of a diffusivity, for the fields' values on the cell's faces, over `largest`.
};

struct Coefficients {
  ByBatch<Coefficient> batches;
  double least = 0;  ///< Of the cells' largest, over all ranks.
};

/// The modes of a force or a source, per straight volume. They are empty if there is none.
using Loads = ByBatch<std::vector<Simd>>;

/// The conditions on a BoundaryFace. Lanes whose face is interior hold zeros.
struct BoundaryValue {
  struct Diffusion {
    Simd has_value = 0;       ///< One or zero.
    std::vector<Simd> modes;  ///< Of the value, or else of the outward flux.
  };

  /// The modes, to degree k + 1, of the velocity or the traction; the latter without the ambient pressure.
  std::vector<Vector3> modes;
  /// Those of its normal part. On a curved face these are of the carried velocity, and the traction's `modes`
  /// are per area of the straight face.
  std::vector<Simd> normal_modes;
  /// At the quadrature points. Those of the other transported fields follow.
  std::vector<Simd> inflow_density;
  // On symmetry faces; empty if there is none.
  std::vector<Vector3> wind;       ///< The modes of the tangential traction.
  std::vector<Simd> inverse_slip;  ///< One over the slip length, at the quadrature points.

  std::vector<Diffusion> diffusion;  ///< For each transported field; empty if none diffuses.
};

struct BoundaryValues {
  std::vector<BoundaryValue> faces;
  double largest_speed = 0;  ///< That is prescribed, over all ranks.
};

/// The drag on fluid that enters through a traction face; see Backflow.
struct Drag {
  Simd normal = 0, tangential = 0;  ///< From zero to one.
  Simd free_wavenumber = 0;         ///< Times the kinematic viscosity, the speed that meets no drag.
  Simd stiffness = 0;  ///< A further drag across thin cells, whose tangential velocity weighs little.
  Vector3 drift{};     ///< The tangential velocity that meets none.
  Simd free_flux = 0;  ///< A further flux of mass that meets none.
};

/// The flux of mass by diffusion. Both are empty if the inertia sees none.
struct DiffusedMass {
  std::vector<Vector3> in_cell;  ///< Its modes.
  std::vector<Simd> on_faces;    ///< Face after face, the outward modes times the area.
};

/// The user's laws and boundary conditions, evaluated at one time.
///
/// It is a value: nothing that is evaluated later changes it. A copy is cheap, since the parts are shared.
class Data {
 public:
  template <typename Value>
  using Part = std::shared_ptr<const Value>;

  struct Parts {
    Part<BoundaryValues> boundaries;
    Point mean_velocity;  ///< That is to be held; zero if there is none.
    Part<Coefficients> viscosity;
    Part<Loads> force;                              ///< As the carried velocity's modes.
    std::vector<Part<Coefficients>> diffusivities;  ///< For each transported field.
    std::vector<Part<Loads>> sources;
    Part<std::vector<Drag>> drags;  ///< For each BoundaryFace.
    Part<ByBatch<DiffusedMass>> diffused_mass;
  };

  Data(double time, Parts parts) : time_(time), parts_(std::move(parts)) {}

  double time() const { return time_; }
  const Parts& parts() const { return parts_; }

  const Coefficient& viscosity(const Batch& batch) const { return parts_.viscosity->batches[batch.index()]; }
  const Coefficient& diffusivity(int field, const Batch& batch) const {
    return parts_.diffusivities[field]->batches[batch.index()];
  }
  double least_diffusivity(int field) const { return parts_.diffusivities[field]->least; }
  const std::vector<Simd>& force(const Batch& batch) const { return (*parts_.force)[batch.index()]; }
  const std::vector<Simd>& source(int field, const Batch& batch) const {
    return (*parts_.sources[field])[batch.index()];
  }
  const DiffusedMass& diffused_mass(const Batch& batch) const {
    return (*parts_.diffused_mass)[batch.index()];
  }
  const BoundaryValue& on(const BoundaryFace& face) const { return parts_.boundaries->faces[face.index]; }
  const Drag& drag(const BoundaryFace& face) const { return (*parts_.drags)[face.index]; }
  const Point& mean_velocity() const { return parts_.mean_velocity; }
  /// The largest that the boundaries or the mean velocity prescribe.
  double largest_speed() const { return std::max(parts_.boundaries->largest_speed, norm(mean_velocity())); }

 private:
  double time_;
  Parts parts_;
};

}  // namespace atwood
