#include "atwood/adapt/sampled_transfer.h"

#include <numeric>

#include "atwood/form/solution.h"
#include "atwood/space/curvature.h"
#include "atwood/space/faces.h"

namespace atwood {
namespace {

/// As far as a curve bulges beyond a coarse polygon, in cells.
constexpr double reach = 0.3;

}  // namespace

SampledTransfer::SampledTransfer(const Space& space, State& state, Shape shape, int degree,
                                 const std::vector<std::string>& field_names)
    : space_(space),
      state_(state),
      field_names_(field_names),
      foreign_basis_(shape, Element::velocity_degree_of(shape, degree)),
      quadrature_(space.mesh().shape(), space.element().degree + (shape.dimension == 2 ? 9 : 4)),
      tree_(space.mesh()) {
  for (const Mesh::Cell& cell : space.mesh().cells()) {
    std::vector<Sample>& samples = samples_.emplace_back();
    for (const Point& xi : quadrature_.points)
      samples.push_back({cell.position_of(xi), reach});
  }
}

void SampledTransfer::add(const ForeignCell& foreign) {
  const AffineMap reference = AffineMap::identity(foreign.map.shape);
  const Bounds near = foreign.bounds().widened(reach);
  for (const int cell : tree_.cells_near(near))
    for (Sample& sample : samples_[cell]) {
      if (sample.distance <= 0 || !near.contains(sample.position))
        continue;
      Point xi = foreign.curve ? foreign.curve->to_reference(sample.position)
                               : foreign.map.to_reference(sample.position);
      if (const double distance = reference.distance_outside(xi); distance < sample.distance)
        sample.distance = distance;
      else
        continue;
      xi = reference.nearest_within(xi);
      const Matrix basis = foreign_basis_.values({xi});
      Point carried;
      for (int i = 0; i < basis.n_columns(); ++i)
        carried = carried + basis(0, i) * foreign.velocity[i];
      sample.velocity =
          Distortion(foreign.map, foreign.curve ? foreign.curve->tangent(xi) : foreign.map).velocity(carried);
      sample.fields.clear();
      for (const std::vector<double>& modes : foreign.fields)
        sample.fields.push_back(std::inner_product(modes.begin(), modes.end(), basis.row(0), 0.));
    }
}

std::int64_t SampledTransfer::finish() {
  const Element& element = space_.element();
  const Layout& layout = space_.layout();
  const Transform velocity_space(quadrature_, element.velocity_degree),
      polynomials(quadrature_, element.degree);
  std::vector<Vector3> modes(velocity_space.n_modes()), velocities(quadrature_.size());
  std::vector<Simd> values(quadrature_.size());
  for (int b = 0; b < space_.n_batches(); ++b) {
    const Batch& batch = space_.batch(b);
    const auto for_each_found = [&](const auto& use) {
      for (int lane = 0; lane < lanes; ++lane)
        for (int q = 0; q < quadrature_.size(); ++q)
          if (const Sample& sample = samples_[batch.cell(lane)][q]; sample.distance < reach)
            use(q, lane, sample);
    };
    VelocityExpansion(element).expand(batch, state_.cells(b), modes.data());
    velocity_space.evaluate(modes.data(), velocities.data());
    for_each_found(
        [&](int q, int lane, const Sample& sample) { set_lane(velocities[q], lane, sample.velocity); });
    velocity_space.project(velocities.data(), modes.data());
    VelocityExpansion(space_.element()).fit(batch, modes, state_.cells(b));

    for (int field = 0; field < layout.n_transported(); ++field) {
      const auto theirs = std::find(field_names_.begin(), field_names_.end(), layout.field_names[field]);
      if (theirs == field_names_.end())
        continue;
      Simd* own = state_.cells(b) + layout.cell_field(field).first;
      polynomials.evaluate(own, values.data());
      for_each_found([&](int q, int lane, const Sample& sample) {
        lanes_of(values[q])[lane] = sample.fields[theirs - field_names_.begin()];
      });
      polynomials.project(values.data(), own);
      batch.set_mean(true_mean(space_.mesh(), batch, quadrature_, values), own);
    }
  }
  average_traces(space_, state_);
  const auto is_outside = [](const std::vector<Sample>& samples) {
    return std::all_of(samples.begin(), samples.end(),
                       [](const Sample& sample) { return sample.distance >= reach; });
  };
  return static_cast<std::int64_t>(space_.communicator().sum(
      static_cast<double>(std::count_if(samples_.begin(), samples_.end(), is_outside))));
}

}  // namespace atwood
