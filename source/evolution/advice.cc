#include "atwood/evolution/advice.h"

#include <iomanip>

#include "atwood/base/format.h"
#include "atwood/input/text.h"

namespace atwood {

std::string flow_advice(const DiscreteProblem& flow, const Openings& openings) {
  const Space& space = flow.space();
  const Options& options = flow.model().options;
  std::string text;
  for (const int boundary : openings.unguarded_inlets)
    text += " Fluid enters without drag through the traction boundary " +
            quote(space.mesh().boundary_names()[boundary]) + "; set its `backflow = damped`.";

  for (const TransportedField& field : flow.problem().transported())
    if (field.source.depends_on_state() && !field.source.is_affine())
      text += " If the source of " + quote(field.name) +
              " jumps as the solution passes a value, there may be no solution; smooth the jump, with `tanh` "
              "say.";
  const double speed = space.norms(flow.state()).velocity;
  if (!(speed <= 10 * flow.model().scales.velocity))
    text += concatenate(" The mean speed has grown to ", std::setprecision(3), speed,
                        ", far above that of the first data; look for a force or an inflow that runs away.");
  if (!options.projects_advected_velocity)
    text += " The convection in force can create energy; try `discretization/convection = stable`.";
  if (!options.is_skew_symmetric)
    text += " The inertia in force can create energy; try `discretization/inertia = automatic`.";
  if (!options.has_limiter && !flow.ranges()[0].is_uniform())
    text += " The density is not limited; try `discretization/limiter = bounds`.";
  return text;
}

std::string describe_forms(const Model& model) {
  const Options& options = model.options;
  return concatenate(
      "Inertia: ",
      model.ranges.is_tempered    ? "tempered"
      : options.is_skew_symmetric ? "skew-symmetric"
                                  : "advective",
      options.reference_density ? concatenate(", of the reference density ", *options.reference_density) : "",
      "\nStress: ", options.has_symmetric_stress ? "symmetric" : "laplacian");
}

}  // namespace atwood
