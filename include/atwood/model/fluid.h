#pragma once

#include "atwood/input/section.h"

namespace atwood {

/// Whether the stress is mu (grad u + grad u^T) in place of mu grad u. It is read and assigned as a bool.
class SymmetricStress {
 public:
  /// Automatic.
  SymmetricStress() = default;
  SymmetricStress(bool value) : value_(value), is_automatic_(false) {}

  operator bool() const { return value_; }
  bool is_automatic() const { return is_automatic_; }
  /// Makes the automatic choice, again if the viscosity has changed.
  void settle(const Expression& viscosity) { value_ = is_automatic_ ? !viscosity.is_constant() : value_; }
  /// The other stress would have friction on it.
  void allow_for_curved_wall() { value_ = value_ || is_automatic_; }

 private:
  bool value_ = false;
  bool is_automatic_ = true;
};

struct Fluid {
  Expression viscosity;
  SymmetricStress symmetric_stress;
  Point gravity;
  Expression body_force;
  Expression diffusivity = {};
  std::optional<Expression> density = {};  ///< The equation of state.
  std::optional<double> reference_density = {};
  Point rotation = {};  ///< In 2D, about z.
  std::optional<Expression> mean_velocity = {};

  static Fluid read(const Section& root);
};

}  // namespace atwood
