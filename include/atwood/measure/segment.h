#pragma once

#include "atwood/input/section.h"

namespace atwood {

/// A straight segment to which the user gave a name.
struct Segment {
  explicit Segment(const Section& subsection);

  Point at(double fraction) const { return (1 - fraction) * from + fraction * to; }
  /// Refuses a segment that lacks an end or has no length.
  void check() const;

  Section section;
  Point from, to;
};

}  // namespace atwood
