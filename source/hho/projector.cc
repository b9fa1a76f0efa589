#include "atwood/hho/projector.h"

namespace atwood {

Projector::Projector(const Quadrature& quadrature, int degree)
    : points_(quadrature.points), transform_(quadrature, degree), values_(points_.size()) {}

void Projector::project(const std::function<Point(int, const Point&)>& function, Vector3* modes) {
  for (int lane = 0; lane < lanes; ++lane)
    for (std::size_t q = 0; q < points_.size(); ++q)
      set_lane(values_[q], lane, function(lane, points_[q]));
  transform_.project(values_.data(), modes);
}

}  // namespace atwood
