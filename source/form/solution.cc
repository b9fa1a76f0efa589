#include "atwood/form/solution.h"

#include "atwood/data/ambient_pressure.h"
#include "atwood/form/gather.h"

namespace atwood {

Pressure::Pressure(const DiscreteSolution& solution, bool is_closed)
    : layout_(solution.space.layout()),
      faces_(solution.state),
      n_modes_(solution.space.layout().cell_density.size),
      modes_(solution.space.n_batches() * n_modes_) {
  const Space& space = solution.space;
  add_ambient_pressure(space, solution.model.ambient, 1, faces_);
  AmbientModes ambient(solution.model.ambient, space.mesh().shape(), space.element().degree);
  Gatherer gather(space, solution.model);
  std::array<double, 2> integral_and_volume{};
  if (solution.cell_pressures)
    solution.cell_pressures(solution, modes_.data());
  for (int b = 0; b < space.n_batches(); ++b) {
    const LocalState& local = gather(b, Unknowns::flow, solution.solved, solution.rate, solution.data);
    if (!solution.cell_pressures)
      solution.equations.weak_form().cell_pressure(local, &modes_[b * n_modes_]);
    for (int lane = 0; lane < lanes; ++lane) {
      const Mesh::Cell& cell = space.mesh().cells()[local.batch->cell(lane)];
      const std::vector<double>& own = ambient(cell, AffineMap::identity(cell.map.shape));
      for (std::size_t m = 0; m < std::min(n_modes_, own.size()); ++m)
        lanes_of(modes_[b * n_modes_ + m])[lane] += own[m];
    }
    const Simd volume = local.batch->is_cell * local.batch->true_volume;
    integral_and_volume[0] += reduce(volume * local.batch->mean(&modes_[b * n_modes_]));
    integral_and_volume[1] += reduce(volume);
  }
  if (!is_closed)
    return;
  space.communicator().sum(integral_and_volume.data(), 2);
  mean_ = integral_and_volume[0] / integral_and_volume[1];
  for (std::size_t i = 0; i < modes_.size(); i += n_modes_)
    modes_[i] -= mean_;
}

double Pressure::face_mode(int face, int mode) const {
  return faces_.face(face)[layout_.face_pressure[mode]] - (mode == 0 ? mean_ : 0);
}

}  // namespace atwood
