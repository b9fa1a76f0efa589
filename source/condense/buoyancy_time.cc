#include "atwood/condense/buoyancy_time.h"

namespace atwood {

std::optional<Simd> buoyancy_time(const Layout& layout, const Model& model, const LocalState& local,
                                  double rate_shift) {
  // The square of the buoyancy frequency times the step. The plain iteration contracts by about this.
  constexpr double least_strength = 0.03;
  const Batch& batch = *local.batch;
  const Simd mean = local.values[layout.cell_density.first];
  Simd gradient = 0;
  Simd renewal = 0;
  for (int f = 0; f < batch.n_faces(); ++f) {
    const Batch::Face& face = batch.faces[f];
    const Simd* values = &local.values[layout.face_start(f)];
    Simd speed = 0;
    for (int a = 0; a < layout.dimension; ++a)
      speed += face.normal[a] * values[layout.face_velocity[0] + a];
    renewal += face.area / batch.volume * abs(speed);
    gradient += face.area / batch.volume * abs(values[layout.face_density.first] - mean);
  }
  const Simd time = 1 / (rate_shift + renewal);
  const Simd strength = norm(model.options.gravity) * gradient * time / rate_shift;
  // At rest it could only amplify round-off.
  if (none_of(renewal > 0) || none_of(strength > least_strength * (model.options.reference_density
                                                                       ? *model.options.reference_density
                                                                       : max(mean, Simd(model.range(0)[0])))))
    return {};
  return time;
}

}  // namespace atwood
