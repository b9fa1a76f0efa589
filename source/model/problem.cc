#include "atwood/model/problem.h"

#include <algorithm>

#include "atwood/model/problem_checks.h"

namespace atwood {
namespace {

/// What the equation of state makes of the scalars' values on a boundary, or of their initial ones.
Expression density_of_data(const Expression& law, const std::vector<TransportedField>& fields,
                           std::optional<std::size_t> boundary) {
  Expression::Dependence dependence = law.dependence() & (Expression::on_position | Expression::on_time);
  std::vector<std::pair<Expression, bool>> data;  // With whether it follows the time.
  for (int scalar = 0; scalar + 1 < static_cast<int>(fields.size()); ++scalar) {
    const TransportedField& field = fields[scalar + 1];
    const std::optional<Expression> value = boundary ? field.boundaries[*boundary].value : std::nullopt;
    data.emplace_back(law.depends_on_scalar(scalar) ? value.value_or(field.initial) : Expression(),
                      value.has_value());
    dependence |= data.back().first.dependence();
  }
  return law.with_function(
      [law, data, scalars = std::vector<double>(data.size())](Expression::Arguments arguments) mutable {
        for (std::size_t i = 0; i < data.size(); ++i)
          scalars[i] = data[i].first.survey(
              {arguments.position, data[i].second ? arguments.time : 0, arguments.normal})[0];
        arguments.scalars = scalars.data();
        return law.survey(arguments);
      },
      dependence);
}

void derive_density(const Expression& law, std::vector<TransportedField>& fields) {
  fields[0].is_derived = true;
  fields[0].initial = density_of_data(law, fields, {});
  for (std::size_t b = 0; b < fields[0].boundaries.size(); ++b)
    for (int field = 1; field < static_cast<int>(fields.size()); ++field)
      if (law.depends_on_scalar(field - 1) && fields[field].boundaries[b].value)
        fields[0].boundaries[b].value = density_of_data(law, fields, b);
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
  std::vector<TransportedField> fields;
  const auto add = [&](const Tracer& tracer) {
    TransportedField& field = fields.emplace_back(TransportedField{
        tracer.name, tracer.initial, {}, tracer.exact, tracer.diffusivity, tracer.source, fields.empty()});
    for (const BoundaryCondition& boundary : boundaries) {
      const BoundaryCondition::OfField* written = boundary.of_field(tracer.name);
      FieldCondition& condition =
          field.boundaries.emplace_back(written ? written->condition : FieldCondition());
      if (!condition.value)
        condition.value = field.is_positive ? boundary.density : tracer.inflow;
    }
  };
  add({"density", initial.density, {}, exact.density, fluid.diffusivity});
  std::for_each(tracers.begin(), tracers.end(), add);
  if (fluid.density)
    derive_density(*fluid.density, fields);
  for (TransportedField& field : fields)
    if (!field.initial.depends_on_position())
      field.uniform_value = field.initial.scalar({});
  return fields;
}

std::vector<std::string> Problem::transported_names() const {
  std::vector<std::string> names{"density"};
  for (const Tracer& tracer : tracers)
    names.push_back(tracer.name);
  return names;
}

std::vector<BoundaryType> Problem::boundary_types() const {
  std::vector<BoundaryType> types;
  for (const BoundaryCondition& condition : boundaries)
    types.push_back(condition.type);
  return types;
}

bool Problem::uses(const Expression& law, int field) const {
  if (field == 0)
    return law.depends_on_density() && !fluid.density;
  return law.depends_on_scalar(field - 1) ||
         (law.depends_on_density() && fluid.density && fluid.density->depends_on_scalar(field - 1));
}

bool Problem::acts_on_flow(int field) const {
  return is_in_density(field) || uses(fluid.body_force, field) || uses(fluid.viscosity, field);
}

bool Problem::is_closed() const {
  return std::none_of(boundaries.begin(), boundaries.end(), [](const BoundaryCondition& condition) {
    return condition.type == BoundaryCondition::Type::traction;
  });
}

void Problem::for_each_datum(const std::function<void(const Expression&, int)>& visit) const {
  visit(fluid.viscosity, -1);
  visit(fluid.body_force, -1);
  for (const std::optional<Expression>& datum : {fluid.density, fluid.mean_velocity})
    if (datum)
      visit(*datum, -1);
  const std::vector<TransportedField> fields = transported();
  for (const TransportedField& field : fields) {
    visit(field.diffusivity, -1);
    visit(field.source, -1);
  }
  for (int b = 0; b < static_cast<int>(boundaries.size()); ++b) {
    visit(boundaries[b].data, b);
    visit(boundaries[b].wind, b);
    if (boundaries[b].slip_length)
      visit(*boundaries[b].slip_length, b);
    for (const TransportedField& field : fields) {
      visit(field.boundaries[b].flux, b);
      if (field.boundaries[b].value && !field.is_derived)
        visit(*field.boundaries[b].value, b);
    }
  }
}

ProblemSettings::ProblemSettings(const Section& root)
    : fluid(Fluid::read(root)),
      initial(InitialConditions::read(root)),
      boundaries(root),
      exact(ExactSolution::read(root)),
      tracers(Tracer::read_all(root)) {
  if (const Section section = root.subsection("initial conditions", "");
      fluid.density && section.is_set("density"))
    section.refuse("density",
                   "the equation of state `fluid/density` gives the density; remove one of the two");
}

Problem make_problem(const ProblemSettings& settings, const std::vector<std::string>& boundary_names,
                     const std::vector<int>& boundary_numbers) {
  Problem problem{settings.fluid, settings.initial,
                  settings.boundaries.assign(boundary_names, boundary_numbers), settings.exact,
                  settings.tracers};
  problem.fluid.symmetric_stress.settle(problem.fluid.viscosity);
  check_problem(problem);
  return problem;
}

}  // namespace atwood
