#pragma once

#include "atwood/input/parameters.h"
#include "refusal.h"

namespace atwood {

/// Settings with a key of every kind.
struct Sample {
  explicit Sample(const Parameters& input) : parameters(input) {
    const Section mesh = input.root().subsection("mesh", "The domain.");
    file = mesh.input_path("file", "A mesh file.");
    corner = mesh.point("upper corner", "1", "The corner.");
    subdivisions = mesh.integers("subdivisions", "1", {1, 100}, "Cells per axis.");
    is_simplex =
        mesh.choice<bool>("cells", "hypercube", {{"hypercube", false}, {"simplex", true}}, "Their shape.");

    const Section time = input.root().subsection("time", "The time steps.");
    end_time = time.real("end time", "1", {0, 1e6}, "When to stop.");
    steps = time.optional_integer("steps", {1, 1000}, "How many.");
    tolerance = time.optional_real("tolerance", {0, 1}, "How accurate.");

    const Section output = input.root().subsection("output", "What to write.");
    directory = output.text("directory", "output", "Where.");
    is_verbose = output.boolean("verbose", "false", "How much.");
    times = output.reals("times", "", "When.");
    probes = output.points("probes", "Where to look.");

    const Section fields = input.root().subsection("fields", "Some fields.");
    density = fields.scalar_field("density", "1", "A scalar.");
    velocity = fields.vector_field("velocity", "0", "A vector.", Section::Extra::normal);

    const Section walls = input.root().subsection("walls", "The walls.");
    std::vector<Section> named = walls.named_subsections("wall", "One of them.");
    named.push_back(walls.placeholder());
    for (const Section& wall : named)
      wall.real("friction", "0", {0, 1}, "How rough.");
    input.refuse_unknown();
  }
  explicit Sample(const std::string& text, const std::vector<std::string>& overrides = {})
      : Sample(Parameters::from_text(text, overrides)) {}

  std::string listing() const { return parameters.as_prm(false); }

  Parameters parameters;
  std::filesystem::path file;
  Point corner;
  std::vector<int> subdivisions;
  bool is_simplex;
  double end_time;
  std::optional<int> steps;
  std::optional<double> tolerance;
  std::string directory;
  bool is_verbose;
  std::vector<double> times;
  std::vector<Point> probes;
  Expression density, velocity;
};

inline const std::string sample_prm = R"(# A comment
set constants = Re = 40, width = max(1, 2) / Re
subsection mesh
  set upper corner = -0.5, width
  set subdivisions = Re / 5, 4
  set cells = simplex
end
subsection time
  set end time = 2 * pi  # Another
  set steps = 20
end
subsection output
  set verbose = true
  set probes = 0, 1; 2, 3
end
subsection fields
  set velocity = if(x < 0, -y, 1); \
                 nx * t
end
subsection walls
  subsection left side
    set friction = 0.5
  end
end
)";

inline const std::string sample_json = R"json({
  "constants": "Re = 40, width = max(1, 2) / Re",
  "mesh": {"upper corner": [-0.5, "width"], "subdivisions": "Re / 5, 4", "cells": "simpl\u0065x"},
  "time": {
    "end_20time": {"value": "2 * pi", "default_value": "1", "documentation": "\"End\"\n", "pattern": "0"},
    "steps": 20,
    "tolerance": null
  },
  "output": {"verbose": true, "probes": [[0, 1], [2, 3]]},
  "fields": {"velocity": ["if(x < 0, -y, 1)", "nx * t"]},
  "walls": {"left side": {"friction": 0.5}}
})json";

inline testing::AssertionResult is_text_refused(const std::string& text,
                                                const std::vector<std::string>& parts) {
  return is_refused([&] { Sample{text}; }, parts);
}

inline testing::AssertionResult is_override_refused(const std::string& text,
                                                    const std::vector<std::string>& parts) {
  return is_refused([&] { Sample{sample_prm, {text}}; }, parts);
}

}  // namespace atwood
