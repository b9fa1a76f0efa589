#pragma once

#include <functional>
#include <string>
#include <vector>

#include "atwood/measure/segment.h"
#include "atwood/measure/snapshot.h"
#include "atwood/model/problem.h"

namespace atwood {

/// Some columns of the statistics. Making one and evaluating it are collective, and all ranks get the values.
/// It keeps references to the space and the problem.
struct Measure {
  using Values = std::vector<double>;

  std::vector<std::string> columns;
  std::function<Values(const Snapshot&)> evaluate;
};

/// Mass, energies, the density's range, and how far the velocity is from conserving volume.
Measure measure_invariants(const Space& space, const Point& gravity);

/// The integral and the range of each transported field but the density.
std::vector<Measure> measure_tracers(const Space& space);

/// The L2 errors of the fields that have an exact solution.
std::vector<Measure> measure_errors(const Space& space, const Problem& problem);

/// Enstrophy and viscous dissipation.
Measure measure_dissipation(const Space& space);

/// The one that holds the mean velocity.
Measure measure_driving_force(int dimension);

Measure measure_integral(const Space& space, const std::string& name, const Expression& integrand);

/// The force on each of the chosen boundaries, and the fluxes through it. `section` has the names.
Measure measure_boundaries(const Space& space, const std::vector<std::string>& names, const Section& section);

/// The first place along a segment where the density crosses a value.
Measure measure_crossing(const Space& space, const Segment& segment, double density);

}  // namespace atwood
