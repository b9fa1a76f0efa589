#include "atwood/evolution/scales.h"
#include "atwood/data/boundary_laws.h"
#include "atwood/data/checked_values.h"
#include "atwood/space/locate_largest.h"

namespace atwood {
TypicalArguments::TypicalArguments(const Space& space, const Ranges& ranges, double speed, int end) {
  for (std::size_t field = 1; field < ranges.of_data.size(); ++field)
    scalars_.push_back(ranges.of_data[field][end]);
  arguments_ = {inner_point(space),
                0,
                {},
                ranges.of_data[0][end],
                (end == 0 ? -speed : speed) * Point(0.3, 0.5, 0.7),
                0,
                scalars_.data(),
                true};
}

FlowScales choose_scales(const Space& space, const Model& so_far, const Problem& problem,
                         const std::vector<TransportedField>& fields, const TimeSettings& time,
                         const State& state, const FlowMemory& memory) {
  const Fluid& fluid = problem.fluid;
  const auto& [lower, upper] = space.mesh().bounding_box();
  FlowScales scales;
  scales.length = norm(upper - lower);
  scales.density = memory.density_scale.value_or(so_far.range(0)[1]);

  const double viscosity = fluid.viscosity.scalar(TypicalArguments(space, so_far.ranges, 1, 1).get());
  const double at_rest = time.is_steady()
                             ? viscosity / (fluid.reference_density.value_or(scales.density) * scales.length)
                             : scales.length / time.end_time;
  scales.velocity = std::max({memory.velocity_scale.value_or(space.norms(state).velocity),
                              std::sqrt(norm(fluid.gravity) * scales.length), at_rest});

  // The boundaries tell walls from inlets by the scale so far.
  const Model model{so_far.options, so_far.ranges, scales, so_far.ambient};
  scales.velocity =
      std::max(scales.velocity, BoundaryLaws(space, model, problem, fields).at(0)->largest_speed);
  if (fluid.mean_velocity)
    scales.velocity =
        std::max(scales.velocity, norm(finite_value(*fluid.mean_velocity, {}, space.mesh().dimension())));
  return scales;
}
}  // namespace atwood
