#pragma once

#include <memory>
#include <string>
#include <vector>

#include "atwood/input/constants.h"
#include "atwood/input/expression.h"

namespace atwood {

/// One scalar formula, compiled by muParser. Copies share their parser.
class Formula {
 public:
  /// `allowed` says which variables it may use.
  Formula(const std::string& text, Expression::Dependence allowed, const Constants& constants,
          const Origin& origin);

  /// Refuses arguments that lie outside a table.
  double operator()(const Expression::Arguments& arguments) const;
  Interval enclose(const ArgumentRanges& ranges) const;
  Expression::Dependence dependence() const { return dependence_; }
  /// Those that it uses.
  std::set<int> scalars() const;
  bool uses_tables() const;
  /// In the variables that stand for the solution.
  bool is_affine() const { return is_affine_; }

  /// Takes the constructor's text and constants.
  Expression::TimeDependence time_dependence(const std::string& text, const Constants& constants) const;

  /// The value of a formula without variables.
  static double number(const std::string& text, const Constants& constants, const Origin& origin);
  /// Whether a constant may have this name.
  static bool is_free_name(const std::string& name);
  /// Whether any kind of formula has a variable or a function of this name, which a constant may hide.
  static bool is_reserved(const std::string& name);

 private:
  struct Parser;

  void define(const std::string& name, Expression::Dependence allowed, const Constants& constants);

  std::shared_ptr<Parser> parser_;  ///< None for a constant.
  double constant_ = 0;
  Expression::Dependence dependence_ = 0;
  bool is_affine_ = true;
};

}  // namespace atwood
