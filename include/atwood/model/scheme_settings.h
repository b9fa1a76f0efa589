#pragma once

#include <optional>

#include "atwood/input/section.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"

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

/// Refuses a scheme that does not suit the fluid.
Options make_options(const SchemeSettings& scheme, const Fluid& fluid, std::vector<FieldTraits> fields);

}  // namespace atwood
