#pragma once

#include "atwood/input/expression.h"

namespace atwood {

/// An expression's value. Refuses one that is not finite, with the place and the time.
Point finite_value(const Expression& expression, const Expression::Arguments& arguments, int dimension);

/// The same for a density, which must be positive too.
double positive_density(const Expression& expression, const Expression::Arguments& arguments, int dimension);

}  // namespace atwood
