#pragma once

#include <iosfwd>
#include <string>
#include <vector>
#include "atwood/base/interval.h"
#include "atwood/base/notices.h"

namespace atwood {

/// How far the scheme has strayed from a field's bounds and its conservation, before those were restored.
/// What a run writes cannot show that.
struct Repairs {
  /// Takes in those of a step.
  void add(const Repairs& more);

  Interval means = no_numbers;  ///< The extremes of the cells' means.
  double range = 0;             ///< The field's widest, against which the rest is judged.
  double overshoot = 0;         ///< The farthest that a cell's mean has passed a bound.
  double moved =
      0;  ///< The sum over the steps of what limiting has changed the means by, as a mean over the domain.
  double restored = 0;  ///< The same sum for restoring the integral.
};

/// Prints a row for each field that has been solved for, and warns of repairs that are large.
void summarize(const std::vector<Repairs>& repairs, const std::vector<std::string>& names, std::ostream& log,
               Notices& notices);

}  // namespace atwood
