#include "atwood/bounds/repairs.h"

#include <iomanip>
#include <ostream>
#include <sstream>
#include "atwood/base/format.h"
#include "atwood/input/text.h"

namespace atwood {

void Repairs::add(const Repairs& more) {
  means = hull(means, more.means);
  range = std::max(range, more.range);
  overshoot = std::max(overshoot, more.overshoot);
  moved += more.moved;
  restored += more.restored;
}

void summarize(const std::vector<Repairs>& repairs, const std::vector<std::string>& names, std::ostream& log,
               Notices& notices) {
  constexpr double large_overshoot = 0.25;
  constexpr double large_change = 0.01;
  std::ostringstream rows;
  for (std::size_t field = 0; field < repairs.size(); ++field) {
    const auto& [means, range, beyond, limited, fixed] = repairs[field];
    const double overshoot = beyond / range, moved = limited / range, restored = fixed / range;
    if (means == no_numbers)
      continue;
    rows << "  " << std::left << std::setw(14) << names[field] << std::right << std::setprecision(9);
    for (const double mean : means)
      rows << ' ' << std::setw(16) << mean;
    for (const double share : {overshoot, moved, restored})
      rows << ' ' << std::setw(10) << std::setprecision(2) << share;
    rows << '\n';
    if (overshoot > large_overshoot || moved > large_change)
      notices.add(quote(names[field]) +
                  " has strayed far from its bounds, so the mesh or the steps do not resolve it. Refine the "
                  "mesh, or lower `time/tolerance`.");
    if (restored > large_change)
      notices.add("Restoring the integral of \"" + names[field] +
                  "\" has changed it a lot. Lower `solver/tolerance`.");
  }
  if (!rows.str().empty())
    log << "Before repairs        Lowest mean     Highest mean  Overshoot      Moved   Restored\n"
        << rows.str();
}

}  // namespace atwood
