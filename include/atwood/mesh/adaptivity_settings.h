#pragma once

#include <optional>

#include "atwood/input/section.h"
#include "atwood/mesh/grid.h"

namespace atwood {

/// The subsection `mesh/adaptivity`.
struct AdaptivitySettings {
  explicit AdaptivitySettings(const Section& mesh);
  /// Refuses what this grid cannot do, and keys that would have no effect.
  void check(const Grid& grid, bool simplices_are_wanted) const;

  Section section;
  int levels;
  double tolerance;
  Expression region;
};

}  // namespace atwood
