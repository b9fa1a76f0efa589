#include "atwood/element/lattice.h"

namespace atwood {

std::vector<Point> lattice(Shape shape, int n_intervals) {
  const auto last = [&](int axis, int used) {
    return axis < shape.dimension ? n_intervals - (shape.is_simplex ? used : 0) : 0;
  };
  std::vector<Point> points;
  for (int k = 0; k <= last(2, 0); ++k)
    for (int j = 0; j <= last(1, k); ++j)
      for (int i = 0; i <= last(0, j + k); ++i)
        points.push_back(1. / n_intervals * Point(i, j, k));
  return points;
}

}  // namespace atwood
