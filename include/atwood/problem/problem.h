#pragma once

#include <optional>
#include <vector>

#include "atwood/input/expression.h"

namespace atwood {

struct Fluid {
  Expression viscosity;
  bool symmetric_stress = false;  ///< mu (grad u + grad u^T) in place of mu grad u.
  Point gravity;
  Expression body_force;
};

struct InitialConditions {
  Expression velocity;
  Expression density;
};

struct BoundaryCondition {
  enum class Type { velocity, symmetry, traction };  ///< No slip is a velocity of zero.
  Type type = Type::velocity;
  Expression data;  ///< The velocity or the traction.
  std::optional<Expression> density;

  /// Throws an InputError that names the file and line of this condition.
  [[noreturn]] void refuse(const std::string& cause) const;
};

struct ExactSolution {
  std::optional<Expression> velocity, density, pressure;
};

/// The continuous problem on a given mesh.
struct Problem {
  Fluid fluid;
  InitialConditions initial;
  std::vector<BoundaryCondition> boundaries;  ///< By the mesh's boundary index.
  ExactSolution exact;

  /// Without a traction boundary the pressure has a free constant.
  bool is_closed() const;
};

}  // namespace atwood
