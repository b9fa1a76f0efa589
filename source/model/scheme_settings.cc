#include "atwood/model/scheme_settings.h"

#include <limits>

#include "atwood/element/element.h"

namespace atwood {

SchemeSettings::SchemeSettings(const Section& root)
    : section(root.subsection("discretization", "The scheme in space.")) {
  constexpr Section::Range<double> positive{std::numeric_limits<double>::min(),
                                            std::numeric_limits<double>::max()};
  degree = section.integer("degree", "2", {0, Element::max_degree(root.dimension())},
                           "The degree k of the density and the pressure; the velocity has one more. At most "
                           "8 in 2D and 4 in 3D.");
  projects_advected_velocity =
      section.choice<bool>("convection", "stable", {{"stable", true}, {"accurate", false}},
                           "`stable` is the paper's HHO-pi^k, which cannot create kinetic energy. `accurate` "
                           "is HHO-pi^(k+1), whose errors are smaller.");
  inertia = section.choice<Inertia>(
      "inertia", "automatic",
      {{"automatic", Inertia::automatic},
       {"skew-symmetric", Inertia::skew_symmetric},
       {"tempered", Inertia::tempered},
       {"advective", Inertia::advective}},
      "The form of the inertia terms where the density varies. `automatic` "
      "takes the paper's skew-symmetric form, "
      "or the tempered one if the limiter is on and the densities differ more than tenfold.");
  density_stabilization =
      section.real("density stabilization", "0", {0, 1e6},
                   "The coefficient of the paper's term in the time derivative of the density's jumps.");
  limits_density = section.choice<bool>(
      "limiter", "bounds", {{"bounds", true}, {"none", false}},
      "`bounds` keeps the density and the scalars within their bounds, and conserves their integrals.");
  lowest_density = section.optional_real(
      "lowest density", positive, "The limiter's lower bound, if not that of the initial and inflow data.");
  highest_density = section.optional_real(
      "highest density", positive, "The limiter's upper bound, if not that of the initial and inflow data.");
}

Options make_options(const SchemeSettings& scheme, const Fluid& fluid, std::vector<FieldTraits> fields) {
  if (fluid.symmetric_stress && scheme.degree == 0)
    scheme.section.refuse("degree",
                          "the symmetric stress, which a variable viscosity needs, is not coercive at degree "
                          "0; use degree 1 or more");
  Options options;
  options.projects_advected_velocity = scheme.projects_advected_velocity;
  options.is_skew_symmetric = scheme.inertia != SchemeSettings::Inertia::advective;
  options.has_symmetric_stress = fluid.symmetric_stress;
  options.has_limiter = scheme.limits_density;
  options.has_drag = fluid.body_force.depends_on_velocity();
  options.density_stabilization = scheme.density_stabilization;
  options.gravity = fluid.gravity;
  options.rotation = fluid.rotation;
  options.reference_density = fluid.reference_density;
  options.fields = std::move(fields);
  return options;
}

}  // namespace atwood
