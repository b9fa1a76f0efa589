#include "atwood/output/output_settings.h"

#include <limits>

#include "atwood/input/text.h"

namespace atwood {
namespace {

using Limits = std::numeric_limits<double>;

template <typename Settings>
std::vector<Settings> read_named(const Section& parent, const std::string& help) {
  const std::vector<Section> subsections = parent.named_subsections("name", help);
  [[maybe_unused]] const Settings for_the_reference(parent.placeholder());
  return {subsections.begin(), subsections.end()};
}

}  // namespace

CrossingSettings::CrossingSettings(const Section& subsection)
    : Segment(subsection),
      density(section.optional_real("density", {0, Limits::max()}, "Required. The value to look for.")) {}

LineSettings::LineSettings(const Section& subsection)
    : Segment(subsection),
      n_points(section.integer("points", "101", {2, 100'000},
                               "The number of evenly spaced samples, with both ends.")) {}

IntegralSettings::IntegralSettings(const Section& subsection)
    : section(subsection),
      integrand(section.scalar_field(
          "of", "", "Required. It may use `rho`, the scalars, the velocity `u v w` and the pressure `p`.",
          Section::Extra::solution)) {}

OutputSettings::OutputSettings(const Section& root)
    : section(root.subsection("output", "What a run writes.")) {
  directory = section.text("directory", "output", "Relative to the working directory. Created if need be.");
  interval = section
                 .optional_real("interval", {0, Limits::max()},
                                "The simulated time between VTU files; 0 for none. If not set, only the "
                                "initial and the final state are written.")
                 .value_or(Limits::infinity());
  probes =
      section.points("probes", "Where `probes.csv` samples the flow at every step, with `;` between points.");
  dissipation = section.boolean("dissipation", "false",
                                "Whether the statistics give enstrophy and viscous dissipation.");
  boundaries = split(section.text("boundaries", "",
                                  "The boundaries whose force and fluxes the statistics give: names or "
                                  "numbers with commas between them, or `all`."),
                     ',');
  crossings = read_named<CrossingSettings>(
      section.subsection("crossings", "Fronts, spikes and bubbles to follow."),
      "The statistics give the first place along this segment where the density crosses a value.");
  lines = read_named<LineSettings>(
      section.subsection("lines", "Profiles of the flow."),
      "`line_<name>.csv` samples this segment at the start, at every `interval` and at the end.");
  integrals = read_named<IntegralSettings>(
      section.subsection("integrals", "Statistics of your own."),
      "The statistics give this integral over the domain, as the column `<name>`.");
}

}  // namespace atwood
