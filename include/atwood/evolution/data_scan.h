#pragma once

#include <array>
#include <vector>

#include "atwood/mesh/mesh.h"
#include "atwood/model/problem.h"
#include "atwood/time/schedule.h"

namespace atwood {
/// What the user's data do in time, as found before the run. It holds for every mesh of that run.
struct DataScan {
  Schedule schedule;
  /// For each transported field, the least that a pulse of its source or boundary flux adds to it.
  std::vector<double> least_supplies;
};

/// `tolerance` is that of the steps, and `states` two typical ones for the laws that depend on the solution.
/// Collective.
DataScan scan_data(const Mesh& mesh, const Problem& problem, double end_time, double tolerance,
                   const std::array<Expression::Arguments, 2>& states);
}  // namespace atwood
