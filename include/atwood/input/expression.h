#pragma once

#include <memory>

#include "atwood/base/point.h"

namespace atwood {

/// A scalar or vector field that the user gave as text. Copies share their parser. The default is zero.
class Expression {
 public:
  struct Arguments {
    Point position;
    double time = 0;
    Point normal = {};
    double density = 0;
  };

  double scalar(const Arguments& arguments) const;
  Point vector(const Arguments& arguments) const;

  bool depends_on_position() const;  ///< The normal counts as position.
  bool depends_on_time() const;
  bool depends_on_density() const;
  bool is_constant() const;
  bool is_zero() const;

  /// Throws an InputError that names the file, line and key where the expression was set.
  [[noreturn]] void refuse(const std::string& cause) const;
};

}  // namespace atwood
