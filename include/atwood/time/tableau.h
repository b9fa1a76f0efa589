#pragma once

#include <vector>

namespace atwood {

/// A stiffly accurate ESDIRK method: the first stage is explicit, and the last is the result.
struct Tableau {
  static Tableau tr_bdf2();
  static Tableau esdirk64();

  int n_stages() const { return static_cast<int>(rows.size()); }
  double diagonal() const { return rows.back().back(); }
  /// As a fraction of the step.
  double time(int stage) const;

  /// Row i has i + 1 entries.
  std::vector<std::vector<double>> rows;
  /// The weights of a second method, whose difference from the first estimates the error.
  std::vector<double> embedded_weights;
  /// That estimate falls with this power of the step.
  int estimate_order;
  /// Whether it is unbounded for stiff components, and must be damped through the stage matrix.
  bool estimate_needs_filter;
};

}  // namespace atwood
