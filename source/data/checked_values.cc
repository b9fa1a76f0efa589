#include "atwood/data/checked_values.h"

#include "atwood/base/format.h"

namespace atwood {

Point finite_value(const Expression& expression, const Expression::Arguments& arguments, int dimension) {
  const Point value = expression.vector(arguments);
  if (!std::isfinite(value[0] + value[1] + value[2]))
    expression.refuse(concatenate("it is not finite at ", to_string(arguments.position, dimension),
                                  ", t = ", arguments.time));
  return value;
}

double field_value(const TransportedField& field, const Expression& expression,
                   const Expression::Arguments& arguments, int dimension) {
  const double value = finite_value(expression, arguments, dimension)[0];
  if (field.is_positive && value <= 0)
    expression.refuse(concatenate("the ", field.name, " must be positive, but is ", value, " at ",
                                  to_string(arguments.position, dimension), ", t = ", arguments.time));
  return value;
}

}  // namespace atwood
