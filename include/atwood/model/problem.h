#pragma once

#include <optional>
#include <string>
#include <vector>

#include "atwood/input/section.h"
#include "atwood/model/boundary_conditions.h"
#include "atwood/model/fluid.h"
#include "atwood/model/transported_field.h"

namespace atwood {

struct InitialConditions {
  Expression velocity;
  Expression density;
  std::filesystem::path checkpoint = {};  ///< Empty for none.
  Origin checkpoint_origin = {};

  static InitialConditions read(const Section& root);
};

struct ExactSolution {
  std::optional<Expression> velocity, density, pressure;

  static ExactSolution read(const Section& root);
};

/// The continuous problem on a given mesh.
struct Problem {
  Fluid fluid;
  InitialConditions initial;
  std::vector<BoundaryCondition> boundaries;  ///< By the mesh's boundary index.
  ExactSolution exact;
  std::vector<Tracer> tracers = {};

  /// The density, then the scalars.
  std::vector<TransportedField> transported() const;
  std::vector<std::string> transported_names() const;
  std::vector<BoundaryType> boundary_types() const;
  /// Whether a law changes with a transported field, be it through the equation of state.
  bool uses(const Expression& law, int field) const;
  /// Whether the density does.
  bool is_in_density(int field) const { return fluid.density ? uses(*fluid.density, field) : field == 0; }
  /// Whether the momentum equation does.
  bool acts_on_flow(int field) const;
  /// Without a traction boundary the pressure has a free constant.
  bool is_closed() const;
  /// Visits the fields that act during a run, each with its boundary, or -1 if it acts in the cells.
  void for_each_datum(const std::function<void(const Expression&, int)>& visit) const;
};

/// The problem as the user wrote it. A program may replace its fields before it calls make_problem.
struct ProblemSettings {
  explicit ProblemSettings(const Section& root);

  Fluid fluid;
  InitialConditions initial;
  BoundarySettings boundaries;
  ExactSolution exact;
  std::vector<Tracer> tracers;
};

/// Makes every check that needs no quadrature. A boundary number of -1 means that the boundary has none.
Problem make_problem(const ProblemSettings& settings, const std::vector<std::string>& boundary_names,
                     const std::vector<int>& boundary_numbers);

}  // namespace atwood
