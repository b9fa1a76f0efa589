#pragma once

#include <limits>
#include <memory>
#include <optional>

#include "atwood/data/linearization.h"
#include "atwood/model/model.h"
#include "atwood/space/layout.h"

namespace atwood {

/// Keeps the face density defined where nothing crosses the face. Relative to the speed in the cell.
constexpr double speed_floor = 1e-12;

/// The unknowns of a batch of cells and their time derivatives, as local vectors. Of the faces' rates only
/// the transported fields' are read, and those only with density stabilisation.
struct LocalState {
  LocalState() = default;
  explicit LocalState(const Layout& layout) : values(layout.local_size(), Simd(0)), rates(values) {}

  const Batch* batch = nullptr;
  std::vector<Simd> values;
  std::vector<Simd> rates;
  Point driving_force;
  const Data* data = nullptr;
};

/// The scheme of Botti and Massa on one batch of cells, for any dimension, shape and degree.
class WeakForm {
 public:
  /// Which terms to evaluate.
  struct Terms {
    static constexpr int all = -1;
    /// If a face: at least the terms in which that face's unknowns occur.
    int of_face = all;
    bool only_pressure = false;
    /// A promise that the batch and its cell unknowns are those of the last call.
    bool same_cell_unknowns = false;
    /// The loads: the body force, the sources, and the given tractions, fluxes and normal velocities.
    bool body_force = true;
    /// For a Jacobian, in place of the loads: adds the linear parts of the force and the sources.
    const Linearization* linearization = nullptr;
    bool weight = true;
    /// For the flow's Jacobian: adds the weight of the density's change in this time. Null for none.
    const Simd* buoyancy_time = nullptr;
    /// FaceDensity solves it exactly for a field that does not diffuse, so only a Jacobian needs it.
    bool face_mass_equation = false;
  };

  /// Keeps references to its arguments.
  static std::unique_ptr<WeakForm> make(const Element& element, const Layout& layout, const Model& model);
  virtual ~WeakForm() = default;

  /// Writes the rows of `equations` in a local vector.
  virtual void residual(const Selection& equations, const LocalState& local, Terms terms, Simd* result) = 0;

  /// The mass equation of a face is linear in the face's density, point by point. For each face and
  /// selected field this writes the cell's share of the defects at the quadrature points, then that of their
  /// slopes. Those of diffusion are upper bounds.
  virtual void face_mass_terms(const Selection& fields, const LocalState& local, double rate_shift,
                               Simd* result) = 0;

  /// For each face and quadrature point, about the cell's share of the momentum equation's slope in the
  /// face's velocity: the upwinding and the viscous penalty.
  virtual void face_ties(const LocalState& local, Simd* ties) = 0;

  /// The scheme's flux of a field beyond rho u in the cell, and beyond rho_F u . n on the faces, laid out as
  /// in DiffusedMass.
  virtual void field_fluxes(const LocalState& local, int field, Vector3* in_cell, Simd* on_faces) = 0;

  /// The modes of the cell pressure: it balances the momentum residual for the fields with divergence.
  virtual void cell_pressure(const LocalState& local, Simd* modes) = 0;

  /// For each side that is whole, the integral of the scheme's own viscous flux. It balances the momentum of
  /// each cell, so a force that is made from it converges faster than one from the cell's gradient.
  virtual void viscous_fluxes(const LocalState& local, Vector3* fluxes) = 0;
};

}  // namespace atwood
