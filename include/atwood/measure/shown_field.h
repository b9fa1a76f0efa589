#pragma once

#include "atwood/form/solution.h"

namespace atwood {

/// A transported field as a user sees it: within its bounds at every point, and with each cell's mass.
///
/// The state's modes are the field's moments, whose polynomial overshoots at a steep front. What is shown is
/// another polynomial, clipped to the bounds, that is fitted to those moments. Without an overshoot the two
/// are the same.
class ShownField {
 public:
  ShownField(const DiscreteSolution& solution, int field);

  /// Of the polynomial that is to be clipped. They are valid until the next call.
  const Simd* modes(int batch);
  double clip(double value) const { return std::clamp(value, lowest_, highest_); }
  Simd clip(Simd value) const;

 private:
  /// Leaves the fit's excess over the bounds in values_, and returns whether there is any.
  bool find_excess();
  /// Shifts the fit until its mean is exact.
  void restore_mean(const Batch& batch, const Simd& mean);

  const Space& space_;
  const State& state_;
  const Transform& transform_;
  int field_;
  double lowest_, highest_;
  std::vector<Simd> fit_, values_;
};

}  // namespace atwood
