#include "atwood/base/point.h"

#include "atwood/base/format.h"

namespace atwood {

std::string to_string(const Point& point, int dimension) {
  return concatenate("(", point[0], ", ", point[1], dimension == 3 ? concatenate(", ", point[2]) : "", ")");
}

}  // namespace atwood
