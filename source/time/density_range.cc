#include "atwood/time/density_range.h"

#include "atwood/base/timers.h"
#include "atwood/hho/checked_values.h"

namespace atwood {

DensityRange::DensityRange(const Discretization& discretization, const Problem& problem,
                           const State& initial_state)
    : communicator_(discretization.communicator()),
      samples_per_axis_(discretization.element().degree + 3),
      is_uniform_(!problem.initial.density.depends_on_position()) {
  const Mesh& mesh = discretization.mesh();
  std::vector<AffineMap> cells;
  for (const Mesh::Cell& cell : mesh.cells()) {
    cells.push_back(cell.map);
    for (int f = 0; f < mesh.shape().n_faces(); ++f) {
      const int boundary = mesh.faces()[cell.faces[f]].boundary;
      if (boundary != Mesh::interior && problem.boundaries[boundary].density) {
        faces_.push_back(cell.map.face(f));
        densities_and_normals_.emplace_back(&*problem.boundaries[boundary].density,
                                            cell.map.outward_normal(f));
      }
    }
  }
  for (const BoundaryCondition& condition : problem.boundaries)
    if (condition.density) {
      depends_on_time_ |= condition.density->depends_on_time();
      is_uniform_ &= condition.density->is_constant() &&
                     condition.density->scalar({}) == problem.initial.density.scalar({});
    }

  communicator_.collectively([&] {
    interval_ = find_extremes(cells, samples_per_axis_, {0, 0}, [&](int, const Point& x, double) {
      return positive_density(problem.initial.density, {x}, mesh.dimension());
    });
  });
  // The projection's quadrature may have met a feature that the search has missed.
  for (int b = 0; !is_uniform_ && b < discretization.n_batches(); ++b) {
    const Simd means = initial_state.cells(b)[discretization.layout().cell_density.first];
    if (hmin(means) < interval_[0] * (1 - 1e-13) || hmax(means) > interval_[1] * (1 + 1e-13))
      interval_ = {std::min(interval_[0], hmin(means)), std::max(interval_[1], hmax(means))};
  }
  search_boundaries({0, 0});
}

void DensityRange::widen(Interval times) {
  if (depends_on_time_)
    search_boundaries(times);
}

void DensityRange::include(Interval values) {
  interval_ = {communicator_.min(std::min(interval_[0], values[0])),
               communicator_.max(std::max(interval_[1], values[1]))};
}

void DensityRange::search_boundaries(Interval times) {
  const Timer timer(Task::data);
  Interval found{};
  communicator_.collectively([&] {
    found = find_extremes(faces_, samples_per_axis_, times, [&](int face, const Point& x, double time) {
      const auto& [density, normal] = densities_and_normals_[face];
      return positive_density(*density, {x, time, normal}, faces_[face].shape.dimension + 1);
    });
  });
  include(found);
}

}  // namespace atwood
