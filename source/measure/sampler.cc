#include "atwood/measure/sampler.h"

#include <algorithm>
#include <limits>

namespace atwood {

std::vector<std::string> scalar_names(const Layout& layout) {
  std::vector<std::string> names = layout.field_names;
  names.insert(names.begin() + 1, "pressure");
  return names;
}

Sampler::Sampler(const Space& space, std::vector<Location> locations)
    : space_(space), locations_(std::move(locations)) {
  std::vector<Point> reference_points;
  for (std::size_t i = 0; i < locations_.size(); ++i)
    if (const auto [position, cell] = locations_[i]; cell >= 0) {
      sites_.push_back({i, cell / lanes, cell % lanes});
      reference_points.push_back(space.mesh().cells()[cell].to_reference(position));
    }
  const Element& element = space.element();
  basis_values_ = Basis(element.shape, element.velocity_degree).values(reference_points);
}

template <typename Function>
double Sampler::evaluate(int site, int n_modes, const Function& mode) const {
  double sum = 0;
  for (int i = 0; i < n_modes; ++i)
    sum += basis_values_(site, i) * lanes_of(mode(i))[sites_[site].lane];
  return sum;
}

void Sampler::share(std::vector<double>& values, int per_point) const {
  space_.communicator().sum(values.data(), values.size());
  for (std::size_t i = 0; i < locations_.size(); ++i)
    if (locations_[i].cell == Location::outside)
      std::fill_n(&values[i * per_point], per_point, std::numeric_limits<double>::quiet_NaN());
}

std::vector<double> Sampler::density(const DiscreteSolution& solution) const {
  const Layout::Range range = space_.layout().cell_density;
  std::vector<double> values(locations_.size());
  ShownField shown(solution, 0);
  const Simd* modes = nullptr;
  for (int s = 0; s < basis_values_.n_rows(); ++s) {
    if (s == 0 || sites_[s].batch != sites_[s - 1].batch)
      modes = shown.modes(sites_[s].batch);
    values[sites_[s].index] = evaluate(s, range.size, [&](int i) { return modes[i]; });
  }
  share(values, 1);
  return values;
}

std::vector<double> Sampler::flow(const Snapshot& snapshot) const {
  const int dimension = space_.mesh().dimension();
  const int n_scalar_modes = space_.layout().cell_density.size;
  const int n_scalars = space_.layout().n_transported() + 1;
  snapshot.pressure();  // On all ranks, with points or not.
  std::vector<double> values(locations_.size() * (dimension + n_scalars));
  CellModes modes;
  for (int s = 0; s < basis_values_.n_rows(); ++s) {
    const int batch = sites_[s].batch;
    if (s == 0 || batch != sites_[s - 1].batch)
      snapshot.solution.get_modes(batch, modes);
    double* sample = &values[sites_[s].index * (dimension + n_scalars)];
    for (int a = 0; a < dimension; ++a)
      sample[a] = evaluate(s, basis_values_.n_columns(), [&](int i) { return modes.velocity[i][a]; });
  }
  for (int scalar = 0; scalar < n_scalars; ++scalar) {
    ShownScalar shown(snapshot, scalar);
    const Simd* scalar_modes = nullptr;
    for (int s = 0; s < basis_values_.n_rows(); ++s) {
      if (s == 0 || sites_[s].batch != sites_[s - 1].batch)
        scalar_modes = shown.modes(sites_[s].batch);
      values[sites_[s].index * (dimension + n_scalars) + dimension + scalar] =
          shown.clip(evaluate(s, n_scalar_modes, [&](int i) { return scalar_modes[i]; }));
    }
  }
  share(values, dimension + n_scalars);
  return values;
}

}  // namespace atwood
