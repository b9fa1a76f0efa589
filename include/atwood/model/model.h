#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "atwood/base/interval.h"
#include "atwood/base/point.h"

namespace atwood {

struct FieldTraits {
  bool is_solved_for() const { return !is_uniform && !is_derived; }

  bool diffuses = false;
  bool has_source = false;
  bool is_uniform = false;     ///< For ever.
  bool is_derived = false;     ///< The density, by an equation of state.
  bool is_open_ended = false;  ///< It may leave the range of its initial and boundary values.
};

/// The variant of the equations and of the scheme that the user has chosen. Constant in a run.
struct Options {
  bool projects_advected_velocity = true;  ///< HHO-pi^k, or else HHO-pi^(k+1).
  bool is_skew_symmetric = true;           ///< The paper's inertia, or else rho (u_t + u . grad u).
  bool has_symmetric_stress = false;
  bool has_limiter = false;
  bool has_drag = false;  ///< Whether the body force depends on the velocity.
  double density_stabilization = 0;
  Point gravity;
  Point rotation;
  std::optional<double> reference_density;  ///< The inertia's, in the Boussinesq approximation.
  std::vector<FieldTraits> fields = std::vector<FieldTraits>(1);
};

/// The values that the transported fields have taken so far, and what the inertia makes of the density's.
/// They move as a run goes on. FieldRanges alone writes them.
struct Ranges {
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  /// Of the initial and inflow values of each field, and of the cells' means of an open-ended one.
  std::vector<Interval> of_data = {{0, infinity}};
  /// Of all that a user sees of each field.
  std::vector<Interval> bounds = {{-infinity, infinity}};
  /// What each field may reach, beyond `of_data`, in the present step. Empty for nothing.
  std::vector<Interval> reach = {};
  /// Whether the overshoots of a front could leave the inertia no positive density.
  bool has_strong_contrast = false;
  bool is_tempered = false;           ///< The skew-symmetric inertia, fit for large density ratios.
  double lowest_density = -infinity;  ///< The momentum equation sees none below this.
};

/// The sizes that make tolerances and small numbers independent of units. All are positive.
struct FlowScales {
  double length = 1;
  double velocity = 1;
  double density = 1;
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

/// All that the discrete equations depend on, beside the user's data. Nothing can be written through it.
struct Model {
  const FieldTraits& traits(int field) const { return options.fields[field]; }
  const Interval& range(int field) const { return ranges.of_data[field]; }

  /// Laws see no value outside this.
  Interval admissible(int field) const {
    return ranges.reach.empty() ? range(field) : hull(range(field), ranges.reach[field]);
  }

  /// The size of a transported field.
  double scale(int field) const {
    if (field == 0)
      return scales.density;
    // Less, as in the tail of a pulse, would underflow in the norms.
    const double size = std::max(-range(field)[0], range(field)[1]);
    return size > 1e-100 ? size : 1;
  }

  const Options options;
  const Ranges& ranges;
  const FlowScales scales = {};
  const AmbientPressure ambient = {};
};

}  // namespace atwood
