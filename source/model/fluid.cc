#include "atwood/model/fluid.h"

#include <limits>

namespace atwood {

Fluid Fluid::read(const Section& root) {
  const Section section = root.subsection("fluid", "The fluid and the forces on it.");
  Fluid fluid;
  fluid.viscosity = section.scalar_field(
      "viscosity", "1", "The dynamic viscosity mu. It may use the density `rho` and the scalars.",
      Section::Extra::density);
  fluid.symmetric_stress = section.choice<SymmetricStress>(
      "stress", "automatic", {{"automatic", {}}, {"laplacian", false}, {"symmetric", true}},
      "The viscous stress: `mu grad(u)` if laplacian, `mu (grad(u) + grad(u)^T)` if symmetric. Automatic is "
      "symmetric if the viscosity varies, or if a `symmetry` boundary is curved.");
  fluid.symmetric_stress.settle(fluid.viscosity);
  fluid.gravity = section.point("gravity", "0", "The acceleration of gravity.");
  fluid.body_force = section.vector_field(
      "body force", "0",
      "A force per volume, besides the weight. It may use `rho`, the scalars and the velocity `u v w`.",
      Section::Extra::flow);
  fluid.diffusivity =
      section.scalar_field("diffusivity", "", "That of the density itself. It may use `rho` and the scalars.",
                           Section::Extra::fields);
  const Expression density = section.scalar_field(
      "density", "", "An equation of state in the scalars, in place of a transported density.",
      Section::Extra::scalars);
  if (section.is_set("density"))
    fluid.density = density;
  fluid.reference_density = section.optional_real(
      "reference density", {std::numeric_limits<double>::min(), std::numeric_limits<double>::max()},
      "If set, the inertia has this density, and only the weight the true one: the Boussinesq "
      "approximation.");
  const bool is_flat = root.dimension() == 2;
  if (const auto rotation = section.uniform_vector(
          "rotation", is_flat ? 1 : 3,
          "The frame's angular velocity Omega: one number in 2D, three in 3D. It adds the Coriolis force "
          "`-2 rho Omega x u`, and no centrifugal force.")) {
    if (!rotation->is_constant())
      rotation->refuse("must be constant; write the forces of a changing rotation as a `body force`");
    fluid.rotation = is_flat ? Point(0, 0, rotation->scalar({})) : rotation->vector({});
  }
  fluid.mean_velocity = section.uniform_vector("mean velocity", root.dimension(),
                                               "In a periodic domain, a uniform force adjusts itself to hold "
                                               "this mean over the volume. It may use t.");
  return fluid;
}

}  // namespace atwood
