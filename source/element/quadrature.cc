#include "atwood/element/quadrature.h"

namespace atwood {

Quadrature::Quadrature(Shape shape, int n_per_axis) : shape(shape), points(1), weights{1} {
  for (int a = 0; a < shape.dimension; ++a) {
    const GaussRule& rule = axes.emplace_back(n_per_axis, shape.is_simplex ? a : 0);
    std::vector<Point> layered_points;
    std::vector<double> layered_weights;
    for (int layer = 0; layer < n_per_axis; ++layer)
      for (int q = 0; q < size(); ++q) {
        Point point = (shape.is_simplex ? 1 - rule.points[layer] : 1) * points[q];
        point[a] = rule.points[layer];
        layered_points.push_back(point);
        layered_weights.push_back(rule.weights[layer] * weights[q]);
      }
    points = std::move(layered_points);
    weights = std::move(layered_weights);
  }
}

}  // namespace atwood
