#pragma once

#include <functional>
#include <string>
#include <vector>

#include "atwood/measure/segment.h"
#include "atwood/measure/snapshot.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// Some columns of the statistics. Making one and evaluating it are collective, and all ranks get the values.
/// It keeps references to the discretization and the problem.
struct Measure {
  using Values = std::vector<double>;

  std::vector<std::string> columns;
  std::function<Values(const Snapshot&)> evaluate;
};

/// Mass, energies, the density's range, and how far the velocity is from conserving volume.
Measure measure_invariants(const Discretization& discretization, const Point& gravity);

/// The integral and the range of each transported field but the density.
std::vector<Measure> measure_tracers(const Discretization& discretization);

/// The L2 errors of the fields that have an exact solution.
std::vector<Measure> measure_errors(const Discretization& discretization, const Problem& problem);

/// Enstrophy and viscous dissipation.
Measure measure_dissipation(const Discretization& discretization);

/// The one that holds the mean velocity.
Measure measure_driving_force(int dimension);

Measure measure_integral(const Discretization& discretization, const std::string& name,
                         const Expression& integrand);

/// The force on each of the chosen boundaries, and the fluxes through it. `section` has the names.
Measure measure_boundaries(const Discretization& discretization, const std::vector<std::string>& names,
                           const Section& section);

/// The first place along a segment where the density crosses a value.
Measure measure_crossing(const Discretization& discretization, const Segment& segment, double density);

}  // namespace atwood
