#include "atwood/evolution/criteria.h"
#include "atwood/implicit/cell_measures.h"

namespace atwood {
double typical_cell_size(const Space& space, const FlowScales& scales) {
  return scales.length / std::pow(space.mesh().n_global_cells(), 1. / space.mesh().dimension());
}

PerField flow_error_norms(const Space& space, const Model& model, const State& error, const State& solution) {
  PerField norms = space.field_norms(error);
  norms[0] = energy_norm(space, model, error, solution);
  if (model.traits(0).is_derived)
    norms[1] = 0;
  return norms;
}

PerField flow_allowed_errors(const Equations& equations, const Linearization& linearization,
                             const TimeSettings& time, const std::vector<double>& least_supplies,
                             const State& solution, const Evolution::Motion& motion) {
  // Keeps round-off from counting as an error, in a fluid at rest or of one density.
  constexpr double negligible_share = 1e-12;

  const Model& model = equations.model();
  const int n_transported = equations.space().layout().n_transported();
  PerField sizes = field_contrasts(model);
  PerField scales = field_scales(model);

  sizes[0] = energy_norm(equations.space(), model, solution, solution);
  scales[0] = model.scales.length / time.end_time;
  for (int i = 1; i <= n_transported; ++i)
    if (model.traits(i - 1).is_open_ended && !model.traits(i - 1).is_derived) {
      // Its range may still be a point.
      sizes[i] = std::max(sizes[i], motion.change[i]);
      scales[i] = std::max(sizes[i] > 0 ? 0 : scales[i], least_supplies[i - 1]);
    }

  // For an exponential this is its mean over the step, and for a wave about its amplitude.
  const PerField amplitudes = motion.change * motion.change / (motion.step * motion.turn);
  PerField own = negligible_share * scales + motion.round_off;
  for (int i = 0; i <= n_transported; ++i)
    own[i] += time.tolerance * moving_part(sizes[i], amplitudes[i]);

  // A source passes on the errors of its arguments, and they count only there.
  PerField allowed = own;
  for (int i = 1; i <= n_transported; ++i) {
    const std::vector<double>& gains = linearization.sources[i - 1].gains;
    for (int j = 0; j < static_cast<int>(gains.size()); ++j)
      if (j != i)
        allowed[i] += std::min(own[j], motion.error[j] + motion.round_off[j] + motion.solver_share * own[j]) *
                      gains[j] / (1 / motion.step + gains[i]);
  }
  return allowed;
}

Evolution::TimeScales flow_time_scales(const Space& space, const Model& model, const Data& data,
                                       const State& state) {
  const FlowScales& scales = model.scales;
  const double speed = space.norms(state).velocity;
  double diffusion = 0;
  for (int field = 0; field < space.layout().n_transported(); ++field)
    if (model.traits(field).is_solved_for() && data.least_diffusivity(field) > 0)
      diffusion = std::max(diffusion, std::pow(scales.length / M_PI, 2) / data.least_diffusivity(field));
  return {scales.length / scales.velocity,
          scales.length / (speed > 1e-9 * scales.velocity ? speed : scales.velocity), diffusion};
}

Evolution::Steadiness flow_steadiness(const Equations& equations, const Data& data,
                                      const Evolution::SteadyStep& step) {
  // Layers that do not mix still creep, through the floor on the upwind speed, and the velocity follows them.
  constexpr double largest_creep = 1e-3;  // Of a field's range, in one step.
  constexpr double amplification = 100;   // Of that, in the velocity.

  const Model& model = equations.model();
  const double floor_rate =
      2 * speed_floor * model.scales.velocity / typical_cell_size(equations.space(), model.scales);
  const double creep =
      std::min(step.step * (step.tolerance / step.transport_time + floor_rate), largest_creep);
  const PerField contrasts = field_contrasts(model);

  bool is_negligible = true;
  double creeping_share = 0;
  for (int i = 1; i < static_cast<int>(step.change.size()); ++i) {
    if (model.traits(i - 1).is_derived)
      continue;
    const bool creeps = data.least_diffusivity(i - 1) == 0;
    is_negligible &= step.change[i] <= (creeps ? creep : step.tolerance) * contrasts[i] + step.noise[i];
    if (creeps && equations.problem().acts_on_flow(i - 1) && step.size[i] > 0)
      creeping_share = std::max(creeping_share, step.change[i] / step.size[i]);
  }
  is_negligible &=
      step.change[0] <= (step.tolerance + amplification * creeping_share) * step.size[0] + step.noise[0];
  return {is_negligible, step.size[0] <= step.noise[0]};
}
}  // namespace atwood
