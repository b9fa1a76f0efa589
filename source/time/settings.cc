#include "atwood/time/settings.h"

#include <limits>

namespace atwood {

TimeSettings::TimeSettings(const Section& root)
    : section(root.subsection("time", "The time integration, from t = 0.")) {
  constexpr Section::Range<double> positive{std::numeric_limits<double>::min(),
                                            std::numeric_limits<double>::max()};
  scheme = section.choice<Scheme>(
      "scheme", "esdirk64",
      {{"tr-bdf2", Scheme::tr_bdf2}, {"esdirk64", Scheme::esdirk64}, {"steady", Scheme::steady}},
      "Order 2 with two implicit stages, order 4 with five, or a steady state by "
      "pseudo-time continuation.");
  end_time = section.real("end time", "1", positive, "When the run ends.");
  steps = section.optional_integer("steps", {1, 1'000'000'000},
                                   "A number of uniform steps. Without it the steps adapt.");
  tolerance = section.real("tolerance", "1e-4", {1e-12, 0.5},
                           "The estimated error of an adaptive step, relative to the size of the velocity "
                           "and to the range of the density and of each scalar.");
  largest_step = section.optional_real("largest step", positive, "A limit on adaptive steps.");
  largest_courant_number = section.optional_real(
      "largest courant number", positive,
      "A limit on adaptive steps: the share of a cell's volume that may flow out of it in a step.");
}

void TimeSettings::check() const {
  for (const char* key : {"tolerance", "largest step", "largest courant number"})
    if (section.is_set(key) && steps)
      section.refuse(key,
                     "it is for adaptive steps, but `steps` asks for uniform ones; remove one of the two");
  for (const char* key : {"end time", "steps", "tolerance", "largest step", "largest courant number"})
    if (is_steady() && section.is_set(key))
      section.refuse(key, "it has no meaning for `scheme = steady`");
}

}  // namespace atwood
