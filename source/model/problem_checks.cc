#include "atwood/model/problem_checks.h"

#include "atwood/base/format.h"
#include "atwood/input/formula.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

void refuse_constant_unless_positive(const Expression& field) {
  if (field.is_constant() && !(field.scalar({}) > 0))
    field.refuse(concatenate("must be positive, but is ", field.scalar({})));
}

void refuse_negative_constant(const Expression& field) {
  if (field.is_constant() && field.scalar({}) < 0)
    field.refuse(concatenate("must not be negative, but is ", field.scalar({})));
}

void check_names(const std::vector<Tracer>& tracers) {
  const std::vector<std::string> keys{"type",       "velocity",    "traction", "density", "backflow",
                                      "sliplength", "value",       "flux",     "inflow",  "initial",
                                      "source",     "diffusivity", "exact"};
  const std::vector<std::string> columns{"step",
                                         "time",
                                         "time_step",
                                         "mass",
                                         "kinetic_energy",
                                         "potential_energy",
                                         "divergence",
                                         "normal_jump",
                                         "nonlinear_iterations",
                                         "linear_iterations",
                                         "wall_seconds",
                                         "enstrophy",
                                         "viscous_dissipation",
                                         "cells",
                                         "pressure",
                                         "vorticity",
                                         "velocity_gradient",
                                         "density_min",
                                         "density_max",
                                         "probe",
                                         "point"};
  std::vector<std::string> earlier;
  for (const Tracer& tracer : tracers) {
    const std::string name = canonical(tracer.name);
    const char* rival = !Formula::is_free_name(tracer.name) || Formula::is_reserved(tracer.name)
                            ? "no free name in a formula"
                        : contains(keys, name)           ? "a key"
                        : contains(columns, tracer.name) ? "a column of the output"
                        : contains(earlier, name)        ? "the name of another scalar"
                                                         : nullptr;
    if (rival != nullptr)
      tracer.origin.refuse(
          concatenate("a scalar cannot be named ", quote(tracer.name), ", which is ", rival));
    earlier.push_back(name);
  }
}

void check_conditions(const Problem& problem, const BoundaryCondition& condition) {
  const std::vector<std::string> names = problem.transported_names();
  for (const BoundaryCondition::OfField& written : condition.fields)
    if (std::none_of(names.begin(), names.end(),
                     [&](const std::string& name) { return canonical(name) == canonical(written.name); }))
      written.origin.refuse("there is no such field; the case has " + join(names) +
                            suggestion(written.name, names));
  const BoundaryCondition::OfField* density = condition.of_field("density");
  if (density != nullptr && condition.density && density->condition.value)
    density->origin.refuse(R"(this boundary has a key "density" too; remove one of the two)");
  const std::string replaced =
      "`fluid/density` gives the density; set the scalars' values on this boundary instead";
  if (problem.fluid.density && density != nullptr)
    density->origin.refuse(replaced);
  if (problem.fluid.density && condition.density)
    condition.density->refuse(replaced);
  if (condition.slip_length)
    refuse_negative_constant(*condition.slip_length);
}

}  // namespace

void check_problem(const Problem& problem) {
  check_names(problem.tracers);
  for (const BoundaryCondition& condition : problem.boundaries)
    check_conditions(problem, condition);
  const Fluid& fluid = problem.fluid;
  if (fluid.density && !fluid.diffusivity.is_zero())
    fluid.diffusivity.refuse(
        "with `fluid/density` the density follows the scalars; give them the diffusivity");
  refuse_constant_unless_positive(fluid.viscosity);
  for (const TransportedField& field : problem.transported()) {
    refuse_negative_constant(field.diffusivity);
    if (!field.is_positive || field.is_derived)
      continue;
    refuse_constant_unless_positive(field.initial);
    for (const FieldCondition& condition : field.boundaries)
      if (condition.value)
        refuse_constant_unless_positive(*condition.value);
  }
}

}  // namespace atwood
