#include "atwood/time/flow.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/initial_state.h"
#include "atwood/time/cell_measures.h"

namespace atwood {
namespace {

void refuse_time_dependence(const Problem& problem) {
  std::vector<Expression> data{problem.fluid.viscosity, problem.fluid.body_force};
  for (const BoundaryCondition& condition : problem.boundaries)
    data.insert(data.end(), {condition.data, condition.density.value_or(Expression())});
  for (const Expression& expression : data)
    if (expression.depends_on_time())
      expression.refuse("it depends on t, but `time/scheme` is `steady`");
}

}  // namespace

Flow::Flow(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme, const TimeSettings& time)
    : scheme_(scheme),
      discretization_(mesh, scheme.degree),
      data_(discretization_, problem),
      state_(project_initial_conditions(discretization_, problem.initial)),
      range_(discretization_, problem, state_),
      sampler_(discretization_.element(), false) {
  if (problem.fluid.symmetric_stress && scheme.degree == 0)
    scheme.section.refuse("degree",
                          "the symmetric stress, which a variable viscosity needs, is not coercive at degree "
                          "0; use degree 1 or more");
  if (time.is_steady())
    refuse_time_dependence(problem);
  Formulation& formulation = discretization_.formulation();
  formulation.projects_advected_velocity = scheme.projects_advected_velocity;
  formulation.density_stabilization = scheme.density_stabilization;
  formulation.has_symmetric_stress = problem.fluid.symmetric_stress;
  formulation.gravity = problem.fluid.gravity;
  choose_scales(problem, time);
  check_bounds();
  formulate();
  if (scheme.limits_density && !range_.is_uniform())
    limiter_.emplace(discretization_);
  limit();
  set_data(0);
}

void Flow::choose_scales(const Problem& problem, const TimeSettings& time) {
  const auto& [lower, upper] = discretization_.mesh().bounding_box();
  Scales& scales = discretization_.formulation().scales;
  scales.length = norm(upper - lower);
  scales.density = range_.interval()[1];
  const double viscosity = problem.fluid.viscosity.scalar({0.5 * (lower + upper), 0, {}, scales.density});
  const double at_rest =
      time.is_steady() ? viscosity / (scales.density * scales.length) : scales.length / time.end_time;
  scales.velocity = std::max({discretization_.norms(state_).velocity,
                              std::sqrt(norm(problem.fluid.gravity) * scales.length), at_rest});
  data_.set_time(0);
  scales.velocity = std::max(scales.velocity, data_.boundary_values().largest_speed());
}

Interval Flow::bounds() const {
  return {scheme_.lowest_density.value_or(range_.interval()[0]),
          scheme_.highest_density.value_or(range_.interval()[1])};
}

void Flow::check_bounds() const {
  // Bounds that cut into the data would change the problem, and could not conserve its mass.
  const auto [lowest, highest] = range_.interval();
  const std::string data = concatenate("the initial and inflow densities range from ", lowest, " to ",
                                       highest, "; the bounds must include them");
  if (bounds()[0] > lowest * (1 + 1e-12))
    scheme_.section.refuse("lowest density", data);
  if (bounds()[1] < highest * (1 - 1e-12))
    scheme_.section.refuse("highest density", data);
  for (const char* key : {"lowest density", "highest density"})
    if (!scheme_.limits_density && scheme_.section.is_set(key))
      scheme_.section.refuse(key, "it has no effect with `limiter = none`");
}

void Flow::formulate() {
  Formulation& formulation = discretization_.formulation();
  const auto [lowest, highest] = formulation.density_range = range_.interval();
  const bool has_large_contrast = scheme_.limits_density && highest > 10 * lowest;
  formulation.is_skew_symmetric = scheme_.inertia == SchemeSettings::Inertia::automatic
                                      ? !has_large_contrast
                                      : scheme_.inertia == SchemeSettings::Inertia::skew_symmetric;
  // The limiter acts after a step, and the stages may undershoot.
  if (scheme_.limits_density)
    formulation.lowest_density = lowest / 2;
}

void Flow::set_data(double time) {
  data_.set_time(time);
  data_.update_viscosity(state_);
}

void Flow::take_in_inflow(Interval times) {
  range_.widen(times);
  check_bounds();
  formulate();
}

void Flow::restore_range(Interval range) {
  if (range_.is_uniform() && range != range_.interval())
    throw InputError(concatenate("The checkpoint holds densities from ", range[0], " to ", range[1],
                                 ", but this case has the uniform density ", range_.interval()[0],
                                 ". Resume it with its own initial and inflow densities."));
  range_.include(range);
  formulate();
}

double Flow::limit() {
  const auto [lowest, highest] = range_.interval();
  return limiter_ ? limiter_->apply(bounds(), state_) / (highest - lowest + 1e-6 * highest) : 0;
}

void Flow::check_state(double time) {
  const int dimension = discretization_.mesh().dimension();
  const auto norms = discretization_.norms(state_);
  if (!std::isfinite(norms.velocity + norms.density))
    throw SolveError(concatenate("At t = ", time, " the solution is not finite near ",
                                 to_string(place_of_largest(discretization_, state_, {1, 1}), dimension),
                                 ". Take smaller steps, or use `convection = stable`."));
  if (scheme_.limits_density)
    return;
  const auto [place, depth] = locate_largest(discretization_, [&](int b) {
    return -sampler_.range(state_.cells(b) + discretization_.layout().cell_density.first)[0];
  });
  if (depth >= 0)
    throw SolveError(concatenate(
        "At t = ", time, " the density has fallen to ", -depth, " near ", to_string(place, dimension),
        ": the mesh does not resolve it there. Set `discretization/limiter = bounds`, or refine the mesh."));
}

}  // namespace atwood
