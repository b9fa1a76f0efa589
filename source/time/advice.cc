#include "atwood/time/advice.h"

#include <iomanip>

#include "atwood/base/format.h"
#include "atwood/input/text.h"

namespace atwood {

std::string flow_advice(const Flow& flow) {
  const Discretization& discretization = flow.discretization();
  const Formulation& formulation = discretization.formulation();
  std::string text;
  for (const int boundary : flow.data().backflow().unguarded_inlets())
    text += " Fluid enters without drag through the traction boundary " +
            quote(discretization.mesh().boundary_names()[boundary]) + "; set its `backflow = damped`.";

  const double speed = discretization.norms(flow.state()).velocity;
  if (!(speed <= 10 * formulation.scales.velocity))
    text += concatenate(" The mean speed has grown to ", std::setprecision(3), speed,
                        ", far above that of the first data; look for a force or an inflow that runs away.");
  if (!formulation.projects_advected_velocity)
    text += " The convection in force can create energy; try `discretization/convection = stable`.";
  if (!formulation.is_skew_symmetric)
    text += " The inertia in force can create energy; try `discretization/inertia = automatic`.";
  if (!flow.is_limited() && !flow.range(0).is_uniform())
    text += " The density is not limited; try `discretization/limiter = bounds`.";
  return text;
}

}  // namespace atwood
