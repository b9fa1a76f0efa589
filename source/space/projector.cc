#include "atwood/space/projector.h"

namespace atwood {

Projector::Projector(const Quadrature& quadrature, int degree)
    : points_(quadrature.points), transform_(quadrature, degree), values_(points_.size()) {}

void Projector::project(const std::function<Point(int, const Point&)>& function, Vector3* modes) {
  project_by_index([&](int lane, int q) { return function(lane, points_[q]); }, modes);
}

void Projector::project_by_index(const std::function<Point(int, int)>& function, Vector3* modes) {
  for (int lane = 0; lane < lanes; ++lane)
    for (int q = 0; q < static_cast<int>(points_.size()); ++q)
      set_lane(values_[q], lane, function(lane, q));
  transform_.project(values_.data(), modes);
}

}  // namespace atwood
