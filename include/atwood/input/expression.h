#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "atwood/base/point.h"
#include "atwood/input/enclosure.h"
#include "atwood/input/origin.h"

namespace atwood {

class Constants;

/// A scalar or vector field that the user gave. The default is zero.
/// Copies share their parser, so only one thread may evaluate them.
class Expression {
 public:
  struct Arguments {
    Point position;
    double time = 0;
    Point normal = {};
    double density = 0;
    Point velocity = {};
    double pressure = 0;
    const double* scalars = nullptr;  ///< In the order of Problem::tracers. Null for zeros.
    /// Whether this is only a look around, for which a table goes on beyond its edge. Otherwise that is
    /// refused.
    bool is_survey = false;
  };
  /// A scalar field may return a double.
  using Function = std::function<Point(const Arguments&)>;
  /// Which arguments matter: these flags, joined by `|`.
  using Dependence = unsigned;
  static constexpr Dependence on_position = 1, on_time = 2, on_normal = 4, on_density = 8, on_velocity = 16,
                              on_pressure = 32, on_scalars = 64;
  /// Among the allowed ones, this lets a constant `rho` hide the variable.
  static constexpr Dependence density_yields = 128;

  /// What the formulas reveal of when the field changes; see TimeFactors.
  struct TimeDependence {
    std::vector<std::function<double(double)>> factors;
    bool is_separable = false;
    std::vector<Enclosure> enclosures = {};  ///< Of the factors.
    /// An argument of a table that depends on t alone.
    struct TableArgument {
      std::function<double(double)> value;
      std::shared_ptr<const LookupTable> table;
      int axis;
    };
    std::vector<TableArgument> table_arguments = {};
  };

  Expression() = default;
  /// From one formula per component, which may use the constants and the `allowed` variables.
  Expression(const std::vector<std::string>& components, Dependence allowed, const Constants& constants,
             Origin origin);
  /// Up to three components with `;` between them, in any of the variables.
  static Expression from_text(const std::string& text);
  static Expression from_function(Function function, Dependence dependence = on_position | on_time);
  /// Another function, for which this one takes the blame.
  Expression with_function(Function function, Dependence dependence) const;

  double scalar(const Arguments& arguments) const { return vector(arguments)[0]; }
  Point vector(const Arguments& arguments) const { return function_ ? function_(arguments) : constant_; }
  /// For a look at places and times that the run may never need; see Arguments::is_survey.
  Point survey(Arguments arguments) const {
    arguments.is_survey = true;
    return vector(arguments);
  }

  /// Holds all values of a scalar field for arguments in these ranges; see Enclosure. Nothing is known of a
  /// C++ function.
  Interval enclose(const ArgumentRanges& ranges) const;

  /// The normal counts as position.
  bool depends_on_position() const { return (dependence_ & (on_position | on_normal)) != 0; }
  bool depends_on_time() const { return (dependence_ & on_time) != 0; }
  bool depends_on_density() const { return (dependence_ & on_density) != 0; }
  bool depends_on_velocity() const { return (dependence_ & on_velocity) != 0; }
  bool depends_on_pressure() const { return (dependence_ & on_pressure) != 0; }
  bool depends_on_scalar(int index) const;
  /// On the density, the velocity, the pressure or a scalar.
  bool depends_on_state() const { return dependence_ >= on_density; }
  /// Whether it is known to be affine in those.
  bool is_affine() const { return is_affine_ || !depends_on_state(); }
  bool uses_tables() const { return uses_tables_; }
  Dependence dependence() const { return dependence_; }
  bool is_constant() const { return dependence_ == 0; }
  bool is_zero() const { return is_constant() && constant_ == Point(); }

  const TimeDependence& time_dependence() const { return time_dependence_; }
  /// A formula for each of the components; none for a C++ function that is not constant.
  std::vector<std::string> formulas(int n_components) const;

  /// Throws an InputError that names the file, line and key where the expression was set.
  [[noreturn]] void refuse(const std::string& cause) const { origin_.refuse(cause); }

 private:
  void assign(Function function, Dependence dependence);

  Function function_;    ///< None for a constant.
  Enclosure enclosure_;  ///< Of the first formula.
  Point constant_;
  Dependence dependence_ = 0;
  std::optional<std::set<int>> scalars_;  ///< Those that it uses, if that is known.
  bool is_affine_ = false;
  bool uses_tables_ = false;
  Origin origin_;
  std::vector<std::string> formulas_;
  TimeDependence time_dependence_;
};

}  // namespace atwood
