#include "atwood/api/formulation.h"

namespace atwood {
Formulation::Formulation(const Options& options) : Options(options), fields(options.fields.size()) {}

Formulation::Formulation(const Model& model, const Data& data, const Point& with_driving_force)
    : Options(model.options),
      fields(),
      is_tempered(model.ranges.is_tempered),
      lowest_density(model.ranges.lowest_density),
      density_range(model.range(0)),
      ambient(model.ambient),
      scales{model.scales},
      driving_force(with_driving_force),
      has_strong_contrast_(model.ranges.has_strong_contrast) {
  for (int field = 0; field < static_cast<int>(model.options.fields.size()); ++field) {
    fields.push_back({model.traits(field), data.least_diffusivity(field), {}, model.ranges.bounds[field]});
    if (field > 0) {
      tracer_ranges.push_back(model.range(field));
      scales.tracers.push_back(model.scale(field));
    }
  }
}
}  // namespace atwood
