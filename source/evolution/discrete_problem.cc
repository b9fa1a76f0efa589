#include "atwood/evolution/discrete_problem.h"
#include "atwood/base/format.h"
#include "atwood/data/ambient_pressure.h"
#include "atwood/evolution/scales.h"

namespace atwood {
namespace {

void refuse_time_dependence(const Problem& problem) {
  problem.for_each_datum([](const Expression& field, int) {
    if (field.depends_on_time())
      field.refuse("it depends on t, but `time/scheme` is `steady`");
  });
}

void check_mean_velocity(const Expression& mean, const Mesh& mesh, double end_time) {
  if (mesh.periodic_directions().empty())
    mean.refuse("it needs a periodic domain; set `mesh/periodic`");
  for (const double share : {0., 0.2718, 0.7071, 1.}) {
    const Point whole = mean.vector({{}, share * end_time});
    Point rest = whole;
    for (const Point& direction : mesh.periodic_directions())
      rest = rest - dot(rest, direction) * direction;
    if (norm(rest) > 1e-6 * norm(whole))
      mean.refuse(concatenate("its part ", to_string(rest, mesh.dimension()),
                              " is along no periodic direction, so no force can hold it"));
  }
}

Start make_start(const Space& space, const Problem& problem, const TimeSettings& time,
                 const StartSource& source, bool replaces_all) {
  if (time.is_steady())
    refuse_time_dependence(problem);
  if (problem.fluid.mean_velocity)
    check_mean_velocity(*problem.fluid.mean_velocity, space.mesh(), time.end_time);

  Start start{replaces_all ? State() : project_initial_conditions(space, problem)};
  if (source)
    source(space, start);
  if (problem.fluid.mean_velocity)
    start.state.driving_force = start.memory.driving_force;
  return start;
}

}  // namespace

DiscreteProblem::DiscreteProblem(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme,
                                 const TimeSettings& time, const StartSource& source, bool replaces_all)
    : problem_(problem),
      space_(mesh, scheme.degree, problem.transported_names(), problem.boundary_types()),
      start_(make_start(space_, problem, time, source, replaces_all)),
      ranges_(space_, problem, scheme, start_),
      model_(make_model(scheme, time)),
      equations_(space_, model_, problem, ranges_.fields()),
      limiting_(space_, model_, problem, ranges_, equations_.equation_of_state()) {
  const double start_time = start_.resumed_time.value_or(0);
  if (start_.resumed_time) {
    add_ambient_pressure(space_, model_.ambient, -1, state());
    limiting_.show(start_time, state());
  } else {
    limiting_.apply(0, state());
  }

  equations_.evaluate(start_time, state());  // Refuses laws that fail on the data.
  if (!(model_.range(0)[0] > 0) && !start_.resumed_time)
    problem.fluid.density.value_or(problem.initial.density)
        .refuse(concatenate("the density must be positive, but starts as low as ", model_.range(0)[0]));
  equations_.start_run();
}

// The scales need the density's range, and that may need the equation of state.
Model DiscreteProblem::make_model(const SchemeSettings& scheme, const TimeSettings& time) {
  const Options options = make_options(scheme, problem_.fluid, ranges_.traits());
  const Model unscaled{options, ranges_.values()};
  EquationOfState(space_, unscaled, problem_).apply(start_.resumed_time.value_or(0), state());
  ranges_.take_in(state());
  ranges_.check_bounds();

  ambient_density_ = start_.memory.ambient_density.value_or(unscaled.range(0)[0]);
  const AmbientPressure ambient = choose_ambient_pressure(space_.mesh(), problem_, ambient_density_);
  const FlowScales scales = choose_scales(space_, {options, ranges_.values(), {}, ambient}, problem_,
                                          ranges_.fields(), time, state(), start_.memory);
  return {options, ranges_.values(), scales, ambient};
}

FlowMemory DiscreteProblem::remember() {
  FlowMemory memory;
  memory.fields = ranges_.remember(state());
  memory.keeps_expressions =
      start_.memory.keeps_expressions && (start_.resumed_time || start_.memory.fields.empty());
  memory.velocity_scale = model_.scales.velocity;
  memory.density_scale = model_.scales.density;
  memory.ambient_density = ambient_density_;
  memory.driving_force = state().driving_force;

  return memory;
}
}  // namespace atwood
