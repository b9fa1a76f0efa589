#include "atwood/assembly/coverage.h"

#include <algorithm>

namespace atwood::assembly {
namespace {

/// Each feature with whether the case has it.
void refuse_any(const std::vector<std::pair<bool, const char*>>& features, const Origin& origin) {
  std::string names;
  for (const auto& [is_used, name] : features)
    if (is_used)
      names += (names.empty() ? "" : ", nor ") + std::string(name);
  if (!names.empty())
    origin.refuse("`deal.II` does not cover " + names + "; use `kernels`");
}

}  // namespace

void refuse_uncovered(const Mesh& mesh, const Problem& problem, const Origin& origin) {
  const Fluid& fluid = problem.fluid;
  const auto on_any_boundary = [&](const auto& test) {
    return std::any_of(problem.boundaries.begin(), problem.boundaries.end(), test);
  };
  // Even an affine mapping is unknown to the triangulation.
  const bool is_mapped = mesh.forest().grid().mapping != nullptr;
  const bool is_adapted = mesh.n_global_cells() != mesh.n_base_cells();
  refuse_any({{mesh.shape().is_simplex, "triangles or tetrahedra"},
              {is_mapped, "`mesh/mapping`"},
              {mesh.is_curved() && !is_mapped, "cells that are curved or no parallelograms"},
              {mesh.adaptive_levels() > 0, "`mesh/adaptivity`"},
              {is_adapted && mesh.adaptive_levels() == 0, "the adapted mesh of the checkpoint"},
              {!problem.tracers.empty(), "`scalars`"},
              {fluid.density.has_value(), "an equation of state in `fluid/density`"},
              {!fluid.diffusivity.is_zero(), "`fluid/diffusivity`"},
              {fluid.reference_density.has_value(), "`fluid/reference density`"},
              {fluid.rotation != Point(), "`fluid/rotation`"},
              {fluid.mean_velocity.has_value(), "`fluid/mean velocity`"},
              {!fluid.viscosity.is_constant(), "a `fluid/viscosity` that varies"},
              {fluid.body_force.depends_on_state(), "a `fluid/body force` that depends on the solution"},
              {on_any_boundary([](const BoundaryCondition& wall) { return wall.slip_length.has_value(); }),
               "a `slip length`"},
              {on_any_boundary([](const BoundaryCondition& wall) { return !wall.wind.is_zero(); }),
               "a `traction` on a symmetry boundary"}},
             origin);
}

void refuse_uncovered(const Model& model, const Origin& origin) {
  refuse_any({{model.options.has_symmetric_stress, "the symmetric `fluid/stress`"},
              {!model.options.is_skew_symmetric, "the advective `discretization/inertia`"},
              {model.ranges.is_tempered,
               "the tempered `discretization/inertia`, which is the default once the initial and inflow "
               "densities differ more than tenfold (`skew-symmetric` is covered)"}},
             origin);
}

}  // namespace atwood::assembly
