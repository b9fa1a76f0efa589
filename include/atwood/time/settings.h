#pragma once

#include <optional>

#include "atwood/input/section.h"
#include "atwood/solver/settings.h"

namespace atwood {

/// The share of an output interval by which a step may fall short of an output time.
constexpr double output_slack = 1e-9;

struct TimeSettings {
  enum class Scheme { tr_bdf2, esdirk64, steady };

  explicit TimeSettings(const Section& root);
  /// Refuses keys that contradict each other.
  void check() const;

  bool is_steady() const { return scheme == Scheme::steady; }

  Section section;
  Scheme scheme;
  double end_time;
  std::optional<int> steps;
  double tolerance;
  std::optional<double> largest_step;
  std::optional<double> largest_courant_number;
};

}  // namespace atwood
