#include "atwood/problem/fluid.h"

namespace atwood {

Fluid Fluid::read(const Section& root) {
  const Section section = root.subsection("fluid", "The fluid and the forces on it.");
  Fluid fluid;
  fluid.viscosity = section.scalar_field(
      "viscosity", "1", "The dynamic viscosity mu. It may use the density `rho`.", Section::Extra::density);
  fluid.symmetric_stress = section.choice<SymmetricStress>(
      "stress", "automatic", {{"automatic", {}}, {"laplacian", false}, {"symmetric", true}},
      "The viscous stress: `mu grad(u)` if laplacian, `mu (grad(u) + grad(u)^T)` if symmetric. Automatic is "
      "symmetric unless the viscosity is constant.");
  fluid.symmetric_stress.settle(fluid.viscosity);
  fluid.gravity = section.point("gravity", "0", "The acceleration of gravity.");
  fluid.body_force = section.vector_field("body force", "0", "A force per volume, besides the weight.");
  return fluid;
}

}  // namespace atwood
