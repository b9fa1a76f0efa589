#include "atwood/mesh/box_lines.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "atwood/base/format.h"

namespace atwood {
namespace {

/// Moves the first and last line onto the box's sides, and the others in proportion.
void fit_to_box(std::vector<double>& lines, const MeshSettings& settings, int axis) {
  const double lower = settings.lower_corner[axis], upper = settings.upper_corner[axis];
  const double first = lines.front(), last = lines.back();
  for (double& line : lines)
    line = lower + (upper - lower) * (line - first) / (last - first);
  lines.back() = upper;
}

/// The first line that the next does not exceed by clearly more than round-off, or the end.
auto find_stall(const std::vector<double>& lines) {
  const double round_off = 1e-13 * std::max(std::abs(lines.front()), std::abs(lines.back()));
  return std::adjacent_find(lines.begin(), lines.end(),
                            [=](double line, double next) { return !(next - line > round_off); });
}

double stretch(double line, const MeshSettings& settings, int axis) {
  const auto value_at = [&](Point position) {
    position[axis] = line;
    return settings.stretching.vector({position})[axis];
  };
  const double value = value_at(settings.lower_corner);
  if (!std::isfinite(value))
    settings.stretching.refuse(concatenate("not finite at ", axis_names[axis], " = ", line));

  Point elsewhere;
  for (int a = 0; a < 3; ++a)
    elsewhere[a] =
        settings.lower_corner[a] + (settings.upper_corner - settings.lower_corner)[a] / std::sqrt(a + 5);
  if (value_at(elsewhere) != value || settings.stretching.depends_on_time())
    settings.stretching.refuse(concatenate("component ", axis + 1, " may depend only on ", axis_names[axis]));
  return value;
}

}  // namespace

std::vector<double> box_lines(const MeshSettings& settings, int axis) {
  std::vector<double> uniform(settings.subdivisions_along(axis) + 1);
  std::iota(uniform.begin(), uniform.end(), 0);
  fit_to_box(uniform, settings, axis);
  if (find_stall(uniform) != uniform.end())
    settings.section.refuse("upper corner",
                            concatenate("must clearly exceed the lower corner in ", axis_names[axis]));
  if (!settings.section.is_set("stretching"))
    return uniform;

  std::vector<double> lines = uniform;
  for (double& line : lines)
    line = stretch(line, settings, axis);
  const auto require_rise = [&] {
    if (const auto stall = find_stall(lines); stall != lines.cend())
      settings.stretching.refuse(concatenate("component ", axis + 1,
                                             " must rise strictly, but does not after ", axis_names[axis],
                                             " = ", uniform[stall - lines.cbegin()]));
  };
  require_rise();
  fit_to_box(lines, settings, axis);
  require_rise();
  return lines;
}

}  // namespace atwood
