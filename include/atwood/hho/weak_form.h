#pragma once

#include <limits>
#include <memory>
#include <optional>

#include "atwood/hho/cell_batch.h"
#include "atwood/hho/layout.h"

namespace atwood {

/// The sizes that make tolerances and small numbers independent of units. All are positive.
struct Scales {
  double length = 1;
  double velocity = 1;
  double density = 1;
  std::vector<double> tracers = {};

  double of_transported(int field) const { return field == 0 ? density : tracers.at(field - 1); }
};

/// The pressure of an atmosphere, and of a uniform fluid at rest below it. The unknowns and the equations
/// leave it out, so that its round-off does not drown a small motion.
struct AmbientPressure {
  double operator()(const Point& x) const { return at_origin + dot(gradient, x - origin); }

  Point origin;
  double at_origin = 0;
  Point gradient;
  double largest_on_openings = 0;  ///< In size. The given tractions have its round-off.
};

/// Keeps the face density defined where nothing crosses the face. Relative to the speed in the cell.
constexpr double speed_floor = 1e-12;

/// What chooses between the variants of the weak form.
struct Formulation {
  struct Field {
    bool diffuses = false;
    bool has_source = false;
    bool is_uniform = false;           ///< For ever.
    bool is_derived = false;           ///< The density, by an equation of state.
    bool is_open_ended = false;        ///< Its range is that of the data and of the cells' means so far.
    double least_diffusivity = 0;      ///< Of the cells' largest.
    std::vector<double> source_gains;  ///< As force_gains.
    /// Of all that a user sees of it.
    std::array<double, 2> bounds = {-std::numeric_limits<double>::infinity(),
                                    std::numeric_limits<double>::infinity()};

    bool is_solved_for() const { return !is_uniform && !is_derived; }
  };

  bool projects_advected_velocity = true;  ///< HHO-pi^k, or else HHO-pi^(k+1).
  bool is_skew_symmetric = true;           ///< The paper's inertia, or else rho (u_t + u . grad u).
  bool is_tempered = false;                ///< The skew-symmetric inertia, fit for large density ratios.
  bool has_symmetric_stress = false;
  double density_stabilization = 0;
  /// The momentum equation sees no density below this.
  double lowest_density = -std::numeric_limits<double>::infinity();
  /// That of the initial and inflow data. The viscosity law sees no density outside it.
  std::array<double, 2> density_range = {0, std::numeric_limits<double>::infinity()};
  Point gravity;
  AmbientPressure ambient;
  Scales scales;
  std::vector<std::array<double, 2>> tracer_ranges;
  std::vector<Field> fields = std::vector<Field>(1);
  std::optional<double> reference_density;  ///< The inertia's, in the Boussinesq approximation.
  bool has_drag = false;                    ///< Whether the body force depends on the velocity.
  /// The largest derivative of the body force with respect to the velocity, and then to each transported
  /// field. Empty if it depends on none.
  std::vector<double> force_gains;
  Point rotation;
  Point driving_force;

  /// Up to this ratio of the densities, the overshoots of a front leave the inertia a density that is
  /// positive.
  bool has_strong_contrast() const { return !reference_density && density_range[1] > 4 * density_range[0]; }
  const std::array<double, 2>& range(int field) const {
    return field == 0 ? density_range : tracer_ranges.at(field - 1);
  }
};

/// The unknowns of a batch of cells and their time derivatives, as local vectors. Of the faces' rates only
/// the transported fields' are read, and those only with density stabilisation.
struct LocalState {
  const CellBatch* batch;
  std::vector<Simd> values;
  std::vector<Simd> rates;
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
    /// The body force, the sources, and the given tractions and normal velocities. Without them, the batch's
    /// Slopes stand for the first two.
    bool body_force = true;
    bool weight = true;
    /// For the flow's Jacobian: adds the weight of the density's change in this time. Null for none.
    const Simd* buoyancy_time = nullptr;
    /// FaceDensity solves it exactly for a field that does not diffuse, so only a Jacobian needs it.
    bool face_mass_equation = false;
  };

  /// Keeps references to its arguments.
  static std::unique_ptr<WeakForm> make(const Element& element, const Layout& layout,
                                        const Formulation& formulation);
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

  /// The scheme's flux of a field beyond rho u in the cell, and beyond rho_F u . n on the faces, as CellBatch
  /// has the diffused mass.
  virtual void field_fluxes(const LocalState& local, int field, Vector3* in_cell, Simd* on_faces) = 0;

  /// The modes of the cell pressure: it balances the momentum residual for the fields with divergence.
  virtual void cell_pressure(const LocalState& local, Simd* modes) = 0;

  /// For each side that is whole, the integral of the scheme's own viscous flux. It balances the momentum of
  /// each cell, so a force that is made from it converges faster than one from the cell's gradient.
  virtual void viscous_fluxes(const LocalState& local, Vector3* fluxes) = 0;
};

}  // namespace atwood
