#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "atwood/measure/segment.h"

namespace atwood {

struct CrossingSettings : Segment {
  explicit CrossingSettings(const Section& subsection);

  std::optional<double> density;
};

struct LineSettings : Segment {
  explicit LineSettings(const Section& subsection);

  int n_points;
};

struct IntegralSettings {
  explicit IntegralSettings(const Section& subsection);

  Section section;
  Expression integrand;
};

/// The subsection `output`, as it was read. Output holds it against the mesh.
struct OutputSettings {
  explicit OutputSettings(const Section& root);

  Section section;
  std::filesystem::path directory;
  /// The simulated time between VTU files: infinite for the initial and the final state alone, zero for none.
  double interval;
  std::vector<Point> probes;
  bool dissipation;
  std::vector<std::string> boundaries;
  std::vector<CrossingSettings> crossings;
  std::vector<LineSettings> lines;
  std::vector<IntegralSettings> integrals;
};

}  // namespace atwood
