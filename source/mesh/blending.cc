#include "atwood/mesh/blending.h"

#include <algorithm>
#include <utility>

namespace atwood {
namespace {

using Weights = std::array<double, 4>;
constexpr double none = 1e-12;

Weights barycentric(const Point& xi) {
  return {1 - xi[0] - xi[1] - xi[2], xi[0], xi[1], xi[2]};
}

/// The extension of the edges by Szabo and Babuska: each adds w_a w_b q(w_b - w_a), with a polynomial q.
class EdgeBlend {
 public:
  EdgeBlend(const AffineMap& straight, const std::vector<Point>& nodes, const std::vector<Point>& positions)
      : straight_(straight) {
    for (int b = 0; b < straight.shape.n_vertices(); ++b)
      for (int a = 0; a < b; ++a) {
        Edge& edge = edges_.emplace_back(Edge{a, b, {}});
        for (std::size_t i = 0; i < nodes.size(); ++i)
          if (const Weights w = barycentric(nodes[i]); w[a] > none && w[b] > none && w[a] + w[b] > 1 - none)
            edge.samples.emplace_back(w[b] - w[a], 1 / (w[a] * w[b]) * (positions[i] - straight(nodes[i])));
      }
  }

  Point operator()(const Point& xi) const {
    const Weights w = barycentric(xi);
    Point bulge;
    for (const auto& [a, b, samples] : edges_)
      for (const auto& [place, value] : samples) {
        double factor = w[a] * w[b];
        for (const auto& other : samples)
          factor *= other.first == place ? 1 : (w[b] - w[a] - other.first) / (place - other.first);
        bulge = bulge + factor * value;
      }
    return straight_(xi) + bulge;
  }

 private:
  struct Edge {
    int a, b;
    std::vector<std::pair<double, Point>> samples;  ///< Of q.
  };

  AffineMap straight_;
  std::vector<Edge> edges_;
};

/// The point of a face that is in line with x and the opposite vertex.
Point onto_face(const CurvedMap& map, int face, const Point& x) {
  Weights w = barycentric(map.to_reference(x));
  const double sum = 1 - std::exchange(w[face], 0);
  return map(1 / sum * Point(w[1], w[2], w[3]));
}

double face_bubble(Weights w, int face) {
  w[face] = 1;
  return w[0] * w[1] * w[2] * w[3];
}

}  // namespace

void blend_from_edges(Shape shape, int degree, int outer_faces, std::vector<Point>& positions) {
  const std::vector<Point> nodes = CurvedMap::nodes(shape, degree);
  const CurvedMap given(shape, degree, positions.data());
  const EdgeBlend blend(given.straight(), nodes, positions);
  const auto n_weights = [](const Weights& w) {
    return std::count_if(w.begin(), w.end(), [](double x) { return x > none; });
  };
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (n_weights(barycentric(nodes[i])) > 2)
      positions[i] = blend(nodes[i]);

  for (int face = 0; shape.dimension == 3 && degree > 2 && face < shape.n_faces(); ++face) {
    if ((outer_faces >> face & 1) == 0)
      continue;
    Point bulge;
    double bubbles = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i)
      if (const Weights w = barycentric(nodes[i]); n_weights(w) == 3 && w[face] < none) {
        const Point blended = std::exchange(positions[i], onto_face(given, face, positions[i]));
        bulge = bulge + (positions[i] - blended);
        bubbles += face_bubble(w, face);
      }
    for (std::size_t i = 0; i < nodes.size(); ++i)
      if (const Weights w = barycentric(nodes[i]); n_weights(w) == 4)
        positions[i] = positions[i] + face_bubble(w, face) / bubbles * bulge;
  }
}

}  // namespace atwood
