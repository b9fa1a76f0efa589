#include "atwood/problem/problem.h"

#include <algorithm>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/formula.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

void refuse_constant_unless_positive(const Expression& field) {
  if (field.is_constant() && !(field.scalar({}) > 0))
    field.refuse(concatenate("must be positive, but is ", field.scalar({})));
}

void check_names(const std::vector<Tracer>& tracers) {
  std::vector<std::string> taken{"density", "pressure", "velocity", "vorticity", "u",
                                 "v",       "w",        "time",     "probe",     "point"};
  for (const Tracer& tracer : tracers) {
    if (!Formula::is_free_name(tracer.name) || contains(taken, tracer.name))
      throw InputError("a tracer cannot be named " + quote(tracer.name));
    taken.push_back(tracer.name);
  }
}

}  // namespace

InitialConditions InitialConditions::read(const Section& root) {
  const Section section = root.subsection("initial conditions", "The state at t = 0.");
  return {section.vector_field("velocity", "0", "The initial velocity."),
          section.scalar_field("density", "1", "The initial density, which must be positive."),
          section.input_path("checkpoint",
                             "A checkpoint of any mesh, shape and degree, or its directory. Its fields take "
                             "the place of the two above, wherever its mesh reaches."),
          section.origin("checkpoint")};
}

ExactSolution ExactSolution::read(const Section& root) {
  const Section section =
      root.subsection("exact solution", "The statistics give the error in each field set here.");
  const auto field = [&](const std::string& key, auto declare) {
    const Expression expression = (section.*declare)(key, "", "The exact " + key + ".", Section::Extra::none);
    return section.is_set(key) ? std::optional(expression) : std::nullopt;
  };
  return {field("velocity", &Section::vector_field), field("density", &Section::scalar_field),
          field("pressure", &Section::scalar_field)};
}

std::vector<TransportedField> Problem::transported() const {
  std::vector<TransportedField> fields{{"density", initial.density, {}, exact.density, true, {}}};
  for (const BoundaryCondition& condition : boundaries)
    fields[0].inflow.push_back(condition.density);
  for (const Tracer& tracer : tracers)
    fields.push_back(
        {tracer.name, tracer.initial, {boundaries.size(), tracer.inflow}, tracer.exact, false, {}});
  for (TransportedField& field : fields)
    if (!field.initial.depends_on_position())
      field.uniform_value = field.initial.scalar({});
  return fields;
}

std::vector<std::string> Problem::transported_names() const {
  std::vector<std::string> names;
  for (const TransportedField& field : transported())
    names.push_back(field.name);
  return names;
}

bool Problem::is_closed() const {
  return std::none_of(boundaries.begin(), boundaries.end(), [](const BoundaryCondition& condition) {
    return condition.type == BoundaryCondition::Type::traction;
  });
}

void Problem::for_each_datum(const std::function<void(const Expression&, int)>& visit) const {
  visit(fluid.viscosity, -1);
  visit(fluid.body_force, -1);
  const std::vector<TransportedField> fields = transported();
  for (int b = 0; b < static_cast<int>(boundaries.size()); ++b) {
    visit(boundaries[b].data, b);
    for (const TransportedField& field : fields)
      if (field.inflow[b])
        visit(*field.inflow[b], b);
  }
}

ProblemSettings::ProblemSettings(const Section& root)
    : fluid(Fluid::read(root)),
      initial(InitialConditions::read(root)),
      boundaries(root),
      exact(ExactSolution::read(root)) {}

Problem make_problem(const ProblemSettings& settings, const std::vector<std::string>& boundary_names,
                     const std::vector<int>& boundary_numbers) {
  Problem problem{settings.fluid, settings.initial,
                  settings.boundaries.assign(boundary_names, boundary_numbers), settings.exact,
                  settings.tracers};
  check_names(problem.tracers);
  problem.fluid.symmetric_stress.settle(problem.fluid.viscosity);
  refuse_constant_unless_positive(problem.fluid.viscosity);
  refuse_constant_unless_positive(problem.initial.density);
  for (const BoundaryCondition& condition : problem.boundaries)
    if (condition.density)
      refuse_constant_unless_positive(*condition.density);
  return problem;
}

}  // namespace atwood
