#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "atwood/base/interval.h"
#include "atwood/base/point.h"

namespace atwood {

/// What a run remembers of a transported field.
struct FieldMemory {
  Interval range;
  /// Of a field with a source or a flux, whose `range` is then its bounds.
  std::optional<Interval> range_of_means = {};
  std::optional<double> uniform_initial_value = {};
};

/// What the equations remember over a resume or a change of mesh, beside the state. A fresh start remembers
/// nothing, and an old checkpoint may lack some of it.
struct FlowMemory {
  /// By name, the fields that no longer are the projections of their initial conditions.
  std::map<std::string, FieldMemory> fields = {};
  /// Whether the initial conditions still count for those fields' ranges.
  bool keeps_expressions = true;
  std::optional<double> velocity_scale = {};
  std::optional<double> density_scale = {};
  std::optional<double> ambient_density = {};
  Point driving_force = {};

  bool has_told_of_density = false;
};

}  // namespace atwood
