#include "atwood/time/flow.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/ambient_pressure.h"
#include "atwood/hho/initial_state.h"
#include "atwood/input/text.h"
#include "atwood/time/advice.h"
#include "atwood/time/cell_measures.h"

namespace atwood {
namespace {

void refuse_time_dependence(const Problem& problem) {
  problem.for_each_datum([](const Expression& field, int) {
    if (field.depends_on_time())
      field.refuse("it depends on t, but `time/scheme` is `steady`");
  });
}

}  // namespace

Flow::Flow(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme, const TimeSettings& time)
    : scheme_(scheme),
      problem_(problem),
      discretization_(mesh, scheme.degree),
      data_(discretization_, problem, time.end_time),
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
  formulation.ambient = choose_ambient_pressure(mesh, problem, range_.interval()[0]);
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
  using Inertia = SchemeSettings::Inertia;
  formulation.is_skew_symmetric = scheme_.inertia != Inertia::advective;
  formulation.is_tempered =
      scheme_.inertia == Inertia::tempered || (scheme_.inertia == Inertia::automatic && has_large_contrast);
  // The limiter acts after a step, and the stages may undershoot.
  if (scheme_.limits_density || formulation.is_tempered)
    formulation.lowest_density = lowest / 2;
}

void Flow::set_data(double time) {
  data_.set_time(time);
  data_.follow(state_);
}

bool Flow::take_in_inflow(Interval times) {
  const bool was_tempered = discretization_.formulation().is_tempered;
  range_.widen(times);
  check_bounds();
  formulate();
  if (discretization_.formulation().is_tempered == was_tempered)
    return false;
  notify(concatenate("From t = ", times[0],
                     " the inflow makes the densities differ more than tenfold, so the "
                     "inertia changes from skew-symmetric to tempered."));
  return true;
}

bool Flow::watch_openings(double time) {
  const std::vector<int> runaways = data_.backflow().catch_runaways(state_);
  for (const int boundary : runaways)
    notify(concatenate(
        "At t = ", time, " the inflow through ", quote(discretization_.mesh().boundary_names()[boundary]),
        " runs away, so it is damped from here on. `backflow = damped` would do so from the start."));
  return !runaways.empty();
}

double Flow::fingerprint(Interval times) {
  const Formulation& form = discretization_.formulation();
  double result = 0;
  for (const double number :
       {form.gravity[0] / (norm(form.gravity) + 1e-300), form.gravity[1] / (norm(form.gravity) + 1e-300),
        form.gravity[2] / (norm(form.gravity) + 1e-300), std::log(norm(form.gravity) + 1e-300),
        form.density_stabilization})
    result = 1.1 * result + number;
  for (const bool is_set : {form.projects_advected_velocity, form.is_skew_symmetric, form.is_tempered,
                            form.has_symmetric_stress, scheme_.limits_density})
    result = 1.1 * result + (is_set ? 1 : 0);
  for (const double time : times) {
    set_data(time);
    result = 1.1 * result + data_.fingerprint();
  }
  return result;
}

std::string Flow::describe() const {
  const Formulation& form = discretization_.formulation();
  return concatenate("Inertia: ",
                     form.is_tempered         ? "tempered"
                     : form.is_skew_symmetric ? "skew-symmetric"
                                              : "advective",
                     "\nStress: ", form.has_symmetric_stress ? "symmetric" : "laplacian");
}

void Flow::restore_range(Interval range) {
  if (range_.is_uniform() && range != range_.interval())
    throw InputError(concatenate("The checkpoint holds densities from ", range[0], " to ", range[1],
                                 ", but this case has the uniform density ", range_.interval()[0],
                                 ". Resume it with its own initial and inflow densities."));
  const bool was_tempered = discretization_.formulation().is_tempered;
  range_.include(range);
  formulate();
  if (discretization_.formulation().is_tempered != was_tempered)
    notify("The checkpoint's densities differ more than tenfold, so the inertia is tempered.");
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
                                 to_string(place_of_largest(discretization_, state_, {1, 1}), dimension), ".",
                                 flow_advice(*this)));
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
