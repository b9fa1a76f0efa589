#pragma once

#include "atwood/input/parameters.h"
#include "atwood/mesh/mesh_settings.h"
#include "atwood/model/problem.h"
#include "atwood/model/scheme_settings.h"
#include "atwood/output/output_settings.h"
#include "atwood/storage/checkpoint.h"
#include "atwood/time/settings.h"

namespace atwood {

/// All that a parameter file says. A program may change it before it makes a Simulation.
struct Case {
  /// Refuses unknown keys.
  explicit Case(Parameters from);

  /// The parameters as they read back to this case, with a program's changes.
  std::string as_prm() const;

  Parameters parameters;
  MeshSettings mesh;
  SchemeSettings scheme;
  ProblemSettings problem;
  TimeSettings time;
  SolverSettings solver;
  OutputSettings output;
  CheckpointSettings checkpoint;
};

}  // namespace atwood
