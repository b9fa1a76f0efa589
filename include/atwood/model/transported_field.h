#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "atwood/input/section.h"

namespace atwood {

/// A scalar as the user gave it. A program may add any number after those of the parameter file.
struct Tracer {
  std::string name;  ///< Of letters, digits and underscores.
  Expression initial;
  std::optional<Expression> inflow = {};  ///< Its value where fluid enters, if the boundary gives none.
  std::optional<Expression> exact = {};
  Expression diffusivity = {};
  Expression source = {};
  Origin origin = {};

  static std::vector<Tracer> read_all(const Section& root);
};

/// What a boundary says of one transported field.
struct FieldCondition {
  /// Holds where fluid enters and, if the field diffuses and `is_fixed`, everywhere.
  std::optional<Expression> value = {};
  bool is_fixed = false;
  Expression flux = {};   ///< By diffusion, outwards.
  bool has_flux = false;  ///< Whether that is given, be it as zero. One that is not zero always is.
};

/// The density or a scalar, as the code that walks the list of fields sees it.
struct TransportedField {
  std::string name;
  Expression initial;
  std::vector<FieldCondition> boundaries;
  std::optional<Expression> exact;
  Expression diffusivity;
  Expression source;
  bool is_positive = false;
  bool is_derived = false;  ///< By an equation of state, so that it is not transported itself.
  /// The initial value, if it is the same everywhere. Fluid then enters with it where no boundary gives one.
  std::optional<double> uniform_value = {};

  /// Whether it may leave the range of its initial and boundary values.
  bool is_open_ended() const {
    return is_derived || !source.is_zero() ||
           std::any_of(boundaries.begin(), boundaries.end(),
                       [](const FieldCondition& condition) { return !condition.flux.is_zero(); });
  }
};

}  // namespace atwood
