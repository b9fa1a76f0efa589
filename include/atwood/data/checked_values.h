#pragma once

#include "atwood/model/transported_field.h"

namespace atwood {

/// An expression's value. Refuses one that is not finite, with the place and the time.
Point finite_value(const Expression& expression, const Expression::Arguments& arguments, int dimension);

/// The same for a value of a transported field, which may have to be positive too.
double field_value(const TransportedField& field, const Expression& expression,
                   const Expression::Arguments& arguments, int dimension);

}  // namespace atwood
