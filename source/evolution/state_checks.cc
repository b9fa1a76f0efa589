#include "atwood/evolution/state_checks.h"
#include "atwood/base/format.h"
#include "atwood/implicit/cell_measures.h"
#include "atwood/space/locate_largest.h"

namespace atwood {
std::optional<std::string> find_overflow(const DiscreteProblem& flow, double time) {
  const Space& space = flow.space();
  if (std::isfinite(space.field_norms(flow.state()).sum()))
    return {};
  const Point place = place_of_largest(space, flow.state(), field_scales(flow.model()));
  return concatenate("At t = ", time, " the solution is not finite near ",
                     to_string(place, space.mesh().dimension()), ".");
}

std::optional<std::string> find_vacuum(const DiscreteProblem& flow, double time) {
  const Space& space = flow.space();
  const Options& options = flow.model().options;
  const bool sees_points = !options.has_limiter && !options.reference_density;
  if (!options.fields[0].is_open_ended && !sees_points)
    return {};

  FieldSampler sampler(space.element(), false);
  const auto [place, depth] = locate_largest(space, [&](int b) {
    const Simd* modes = flow.state().cells(b) + space.layout().cell_density.first;
    return sees_points ? -sampler.range(modes)[0] : -modes[0];
  });
  if (depth < 0)
    return {};
  return concatenate("At t = ", time, " the density has fallen to ", -depth, " near ",
                     to_string(place, space.mesh().dimension()));
}
}  // namespace atwood
