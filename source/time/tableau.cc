#include "atwood/time/tableau.h"

#include <cmath>
#include <numeric>

namespace atwood {

Tableau Tableau::tr_bdf2() {
  const double g = 1 - std::sqrt(0.5);
  const double w = (1 - g) / 2;
  return {{{0}, {g, g}, {w, w, g}}, {(1 - w) / 3, (3 * w + 1) / 3, g / 3}, 3, true};
}

Tableau Tableau::esdirk64() {
  const double g = 1. / 6;
  return {{{0},
           {g, g},
           {31. / 150, 4. / 25, g},
           {1343. / 13200, -191. / 1650, 25. / 528, g},
           {65. / 288, 103. / 144, -65. / 288, -55. / 144, g},
           {g, 0, 0, 0, 2. / 3, g}},
          {3137. / 22464, -935. / 2808, 1735. / 22464, 605. / 2808, 175. / 234, 11. / 72},
          4,
          false};
}

double Tableau::time(int stage) const {
  return stage + 1 == n_stages() ? 1 : std::accumulate(rows[stage].begin(), rows[stage].end(), 0.);
}

}  // namespace atwood
