#pragma once

#include <optional>

#include "atwood/input/section.h"

namespace atwood {

/// The subsection `discretization`.
struct SchemeSettings {
  enum class Inertia { automatic, skew_symmetric, advective, tempered };

  explicit SchemeSettings(const Section& root);

  Section section;
  int degree;
  bool projects_advected_velocity;
  Inertia inertia;
  double density_stabilization;
  bool limits_density;
  std::optional<double> lowest_density;
  std::optional<double> highest_density;
};

}  // namespace atwood
