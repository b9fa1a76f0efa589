#include "atwood/space/curvature.h"

namespace atwood {

Curvature::Metric metric_at(const Mesh& mesh, const Batch& batch, const Point& xi) {
  Curvature::Metric metric{};
  for (int lane = 0; lane < lanes; ++lane) {
    const Mesh::Cell& cell = mesh.cells()[batch.cell(lane)];
    const AffineMap tangent = cell.tangent(xi);
    const Distortion distortion(cell.map, tangent);
    metric.volume[lane] = distortion.volume();
    set_lane(metric.position, lane, tangent(xi));
    for (int a = 0; a < mesh.dimension(); ++a) {
      Point unit;
      unit[a] = 1;
      set_lane(metric.piola[a], lane, distortion.velocity(unit));
      set_lane(metric.inverse[a], lane, distortion.gradient(unit));
    }
  }
  metric.piola = transpose(metric.piola);
  metric.inverse = transpose(metric.inverse);
  return metric;
}

namespace {

std::vector<Simd> stretches(const Mesh& mesh, const Batch& batch, const Quadrature& quadrature) {
  std::vector<Simd> result(quadrature.size(), Simd(1));
  for (int lane = 0; lane < lanes; ++lane)
    for (int q = 0; mesh.cells()[batch.cell(lane)].curve && q < quadrature.size(); ++q)
      lanes_of(result[q])[lane] = Distortion(mesh.cells()[batch.cell(lane)], quadrature.points[q]).volume();
  return result;
}

}  // namespace

void add_curvature(const Mesh& mesh, const Element& element, std::vector<Batch>& batches) {
  if (!mesh.is_curved())
    return;
  const Transform& space = element.polynomials(element.degree).cell;
  const Transform& velocity_space = element.polynomials(element.velocity_degree).cell;
  const Quadrature finer(element.shape, static_cast<int>(element.cell_quadrature.axes[0].points.size()) +
                                            (mesh.dimension() == 2 ? 9 : 4));
  const Transform finer_space(finer, element.degree);
  for (Batch& batch : batches) {
    if (!mesh.cells()[batch.cell(lanes - 1)].curve)
      continue;
    Curvature curvature;
    std::vector<Simd> volumes;
    for (const Point& xi : element.cell_quadrature.points)
      volumes.push_back(curvature.points.emplace_back(metric_at(mesh, batch, xi)).volume);

    // Children must hold just their parent's mass, so their quadrature must find their moments to round-off.
    if (mesh.adaptive_levels() > 0) {
      std::vector<Simd> exact(space.n_modes()), found = exact, missing = volumes;
      finer_space.project(stretches(mesh, batch, finer).data(), exact.data());
      space.project(volumes.data(), found.data());
      std::transform(exact.begin(), exact.end(), found.begin(), exact.begin(), std::minus<>());
      space.evaluate(exact.data(), missing.data());
      for (std::size_t q = 0; q < volumes.size(); ++q)
        curvature.points[q].volume = volumes[q] += missing[q];
    }

    curvature.n_scalar_modes = space.n_modes();
    curvature.means.resize(velocity_space.n_modes());
    velocity_space.project(volumes.data(), curvature.means.data());
    const Simd stretch = curvature.means[0];
    batch.true_volume = stretch * batch.volume;
    for (Simd& mean : curvature.means)
      mean /= stretch;
    batch.curvature = std::make_shared<Curvature>(std::move(curvature));
  }
}

void divide_by_volume(const Curvature& curvature, const Element& element, Simd* modes) {
  // Dividing at the points is nearly right, so each pass gains digits.
  constexpr int n_passes = 4;
  const Transform& space = element.polynomials(element.degree).cell;
  const std::vector<Simd> wanted(modes, modes + space.n_modes());
  std::vector<Simd> rest = wanted, values(curvature.points.size());
  std::fill_n(modes, space.n_modes(), Simd(0));
  for (int pass = 0; pass < n_passes; ++pass) {
    space.evaluate(rest.data(), values.data());
    for (std::size_t q = 0; q < values.size(); ++q)
      values[q] /= curvature.points[q].volume;
    space.add_projection(values.data(), modes);
    space.evaluate(modes, values.data());
    for (std::size_t q = 0; q < values.size(); ++q)
      values[q] *= -curvature.points[q].volume;
    rest = wanted;
    space.add_projection(values.data(), rest.data());
  }
}

std::vector<Simd> true_weights(const Mesh& mesh, const Batch& batch, const Quadrature& quadrature) {
  std::vector<Simd> weights(quadrature.weights.begin(), quadrature.weights.end());
  if (!batch.curvature)
    return weights;
  const std::vector<Simd> volumes = stretches(mesh, batch, quadrature);
  Simd sum = 0;
  for (std::size_t q = 0; q < weights.size(); ++q)
    sum += weights[q] *= volumes[q];
  for (Simd& weight : weights)
    weight /= sum;
  return weights;
}

Simd true_mean(const Mesh& mesh, const Batch& batch, const Quadrature& quadrature,
               const std::vector<Simd>& values) {
  const std::vector<Simd> weights = true_weights(mesh, batch, quadrature);
  Simd deviation = 0;  // So that a constant is its own mean.
  for (std::size_t q = 0; q < values.size(); ++q)
    deviation += weights[q] * (values[q] - values[0]);
  return values[0] + deviation;
}

}  // namespace atwood
