#include "atwood/hho/projector.h"

#include "atwood/base/format.h"

namespace atwood {

Point finite_value(const Expression& expression, const Expression::Arguments& arguments, int dimension) {
  const Point value = expression.vector(arguments);
  if (!std::isfinite(value[0] + value[1] + value[2]))
    expression.refuse(concatenate("it is not finite at ", to_string(arguments.position, dimension),
                                  ", t = ", arguments.time));
  return value;
}

Projector::Projector(const Quadrature& quadrature, int degree)
    : points_(quadrature.points), transform_(quadrature, degree), values_(points_.size()) {}

void Projector::project(const std::function<Point(int, const Point&)>& function, Vector3* modes) {
  for (int lane = 0; lane < lanes; ++lane)
    for (std::size_t q = 0; q < points_.size(); ++q)
      set_lane(values_[q], lane, function(lane, points_[q]));
  transform_.project(values_.data(), modes);
}

}  // namespace atwood
