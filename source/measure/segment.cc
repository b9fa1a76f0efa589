#include "atwood/measure/segment.h"

namespace atwood {

Segment::Segment(const Section& subsection)
    : section(subsection),
      from(section.point("from", "", "Required. Where the segment starts.")),
      to(section.point("to", "", "Required. Where the segment ends.")) {}

void Segment::check() const {
  if (!section.is_set("from") || !section.is_set("to"))
    section.origin().refuse(R"(needs the points "from" and "to")");
  if (!std::isnormal(norm(to - from)))
    section.refuse("to", R"(must lie at a positive, finite distance from the point "from")");
}

}  // namespace atwood
