#pragma once

#include <optional>
#include <string>
#include <vector>

#include "atwood/input/expression.h"

namespace atwood {

/// A field that the flow carries and that does not act on it. A program may add any number.
struct Tracer {
  std::string name;  ///< Of letters, digits and underscores.
  Expression initial;
  std::optional<Expression> inflow = {};  ///< Its value wherever fluid enters.
  std::optional<Expression> exact = {};
};

/// The density or a tracer, as the code that walks the list of fields sees it.
struct TransportedField {
  std::string name;
  Expression initial;
  std::vector<std::optional<Expression>> inflow;  ///< By boundary.
  std::optional<Expression> exact;
  bool is_positive;
  /// The initial value, if it is the same everywhere. Fluid then enters with it where `inflow` has none.
  std::optional<double> uniform_value;
};

}  // namespace atwood
