#pragma once

#include <vector>

#include "atwood/element/element.h"
#include "atwood/space/batch.h"

namespace atwood {

/// The map from a straight cell to the true one, at one point. See Curvature.
class Distortion {
 public:
  Distortion(const AffineMap& straight, const AffineMap& tangent) : straight_(straight), tangent_(tangent) {}
  Distortion(const Mesh::Cell& cell, const Point& xi) : Distortion(cell.map, cell.tangent(xi)) {}

  double volume() const { return tangent_.measure() / straight_.measure(); }
  Point velocity(const Point& carried) const {
    return 1 / volume() * combine(tangent_.axes, straight_.inverse_axes(), carried);
  }
  Point gradient(const Point& in_straight_cell) const {
    return combine(tangent_.inverse_axes(), straight_.axes, in_straight_cell);
  }

 private:
  using Axes = std::array<Point, 3>;
  static Point combine(const Axes& results, const Axes& tests, const Point& vector) {
    return dot(tests[0], vector) * results[0] + dot(tests[1], vector) * results[1] +
           dot(tests[2], vector) * results[2];
  }

  AffineMap straight_, tangent_;
};

Curvature::Metric metric_at(const Mesh& mesh, const Batch& batch, const Point& xi);

/// Gives a Curvature, and its true volume, to each batch that has a curved cell.
void add_curvature(const Mesh& mesh, const Element& element, std::vector<Batch>& batches);

/// In place, finds the field of the element's degree whose product with j has these modes.
void divide_by_volume(const Curvature& curvature, const Element& element, Simd* modes);

/// For any quadrature, each point's share in the cells' means.
std::vector<Simd> true_weights(const Mesh& mesh, const Batch& batch, const Quadrature& quadrature);
Simd true_mean(const Mesh& mesh, const Batch& batch, const Quadrature& quadrature,
               const std::vector<Simd>& values);

/// From the modes of the carried velocity to those of the true one's projection. `values` is room for the
/// quadrature points.
template <int dim>
void bend_velocity(const Curvature& curvature, const Transform& transform, const Tuple<Simd, dim>* carried,
                   Tuple<Simd, dim>* values, Tuple<Simd, dim>* modes) {
  transform.evaluate(carried, values);
  for (std::size_t q = 0; q < curvature.points.size(); ++q)
    values[q] = multiply(leading<dim>(curvature.points[q].piola), values[q]);
  transform.project(values, modes);
}

/// The adjoint, up to its projection.
template <int dim>
void test_bent_velocity(const Curvature& curvature, const Transform& transform,
                        const Tuple<Simd, dim>* by_modes, Tuple<Simd, dim>* values) {
  transform.evaluate(by_modes, values);
  for (std::size_t q = 0; q < curvature.points.size(); ++q)
    values[q] = dot(values[q], leading<dim>(curvature.points[q].piola));
}

/// The force per straight volume that does the same work on the carried velocity.
template <int dim>
[[gnu::always_inline]] inline Tuple<Simd, dim> carried_force(const Curvature::Metric& metric,
                                                             const Tuple<Simd, dim>& force) {
  return metric.volume * dot(force, leading<dim>(metric.piola));
}

}  // namespace atwood
