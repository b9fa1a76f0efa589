#include "atwood/hho/checked_values.h"

#include "atwood/base/format.h"

namespace atwood {

Point finite_value(const Expression& expression, const Expression::Arguments& arguments, int dimension) {
  const Point value = expression.vector(arguments);
  if (!std::isfinite(value[0] + value[1] + value[2]))
    expression.refuse(concatenate("it is not finite at ", to_string(arguments.position, dimension),
                                  ", t = ", arguments.time));
  return value;
}

double positive_density(const Expression& expression, const Expression::Arguments& arguments, int dimension) {
  const double density = finite_value(expression, arguments, dimension)[0];
  if (density <= 0)
    expression.refuse(concatenate("the density must be positive, but is ", density, " at ",
                                  to_string(arguments.position, dimension), ", t = ", arguments.time));
  return density;
}

}  // namespace atwood
