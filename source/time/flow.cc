#include "atwood/time/flow.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/ambient_pressure.h"
#include "atwood/hho/fingerprint.h"
#include "atwood/hho/initial_state.h"
#include "atwood/input/text.h"
#include "atwood/solver/cell_measures.h"
#include "atwood/time/advice.h"

namespace atwood {
namespace {

void refuse_time_dependence(const Problem& problem) {
  problem.for_each_datum([](const Expression& field, int) {
    if (field.depends_on_time())
      field.refuse("it depends on t, but `time/scheme` is `steady`");
  });
}

std::string runaway_key(int boundary) {
  return "runaway at boundary " + std::to_string(boundary);
}

std::string driving_force_key(int axis) {
  return std::string("driving force ") + "xyz"[axis];
}

double saved_or(const std::map<std::string, double>& saved, const std::string& name, double otherwise) {
  const auto found = saved.find(name);
  return found != saved.end() ? found->second : otherwise;
}

}  // namespace

Flow::Flow(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme, const TimeSettings& time,
           const StateSource& source, bool replaces_all)
    : scheme_(scheme),
      problem_(problem),
      discretization_(mesh, scheme.degree, problem.transported_names()),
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
  formulation.has_drag = problem.fluid.body_force.depends_on_velocity();
  formulation.rotation = problem.fluid.rotation;
  formulation.reference_density = problem.fluid.reference_density;
  check_mean_velocity(time.end_time);

  InitialState initial{replaces_all ? State() : project_initial_conditions(discretization_, problem)};
  if (source)
    source(discretization_, initial);
  initial.keeps_expressions &= saved_or(initial.numbers, "keeps expressions", 1) != 0;
  ranges_.emplace(discretization_, problem, scheme, initial);
  state_ = std::move(initial.state);
  has_told_of_density_ = initial.numbers.count("told of density") > 0;
  keeps_expressions_ = initial.keeps_expressions && (initial.is_resumed || initial.numbers.empty());

  ambient_density_ = saved_or(initial.numbers, "ambient density", range(0).interval()[0]);
  formulation.ambient = choose_ambient_pressure(mesh, problem, ambient_density_);
  data_.emplace(discretization_, problem, ranges_->fields(), time.end_time);
  choose_scales(time, initial.numbers);
  for (int boundary = 0; boundary < static_cast<int>(problem.boundaries.size()); ++boundary)
    for (int n = 0; n < saved_or(initial.numbers, runaway_key(boundary), 0); ++n)
      data_->backflow().damp_runaway(boundary);
  for (int field = 0; scheme.limits_density && !limiter_ && field < discretization_.layout().n_transported();
       ++field)
    if (has_bounds(field))
      limiter_.emplace(discretization_);
  for (int a = 0; a < mesh.dimension() && problem.fluid.mean_velocity; ++a)
    state_.driving_force[a] = saved_or(initial.numbers, driving_force_key(a), 0);
  const double start_time = saved_or(initial.numbers, "time", 0);
  if (initial.is_resumed) {
    add_ambient_pressure(discretization_, -1, state_);
    update_shown_state(start_time);
  } else {
    limit();
  }
  data_->update(Unknowns::all, start_time, state_);
  if (!(range(0).interval()[0] > 0) && !initial.is_resumed)
    problem.fluid.density.value_or(problem.initial.density)
        .refuse(concatenate("the density must be positive, but starts as low as ", range(0).interval()[0]));
  data_->start_run();
}

void Flow::check_mean_velocity(double end_time) const {
  const std::optional<Expression>& mean = problem_.fluid.mean_velocity;
  const Mesh& mesh = discretization_.mesh();
  if (!mean)
    return;
  if (mesh.periodic_directions().empty())
    mean->refuse("it needs a periodic domain; set `mesh/periodic`");
  for (const double share : {0., 0.2718, 0.7071, 1.}) {
    const Point whole = mean->vector({{}, share * end_time});
    Point rest = whole;
    for (const Point& direction : mesh.periodic_directions())
      rest = rest - dot(rest, direction) * direction;
    if (norm(rest) > 1e-6 * norm(whole))
      mean->refuse(concatenate("its part ", to_string(rest, mesh.dimension()),
                               " is along no periodic direction, so no force can hold it"));
  }
}

Expression::Arguments Flow::typical_arguments(int end) {
  typical_scalars_[end].clear();
  for (const Interval& values : discretization_.formulation().tracer_ranges)
    typical_scalars_[end].push_back(values[end]);
  const auto& [lower, upper] = discretization_.mesh().bounding_box();
  const double speed = discretization_.formulation().scales.velocity;
  return {0.5 * (lower + upper),
          0,
          {},
          range(0).interval()[end],
          (end == 0 ? -speed : speed) * Point(0.3, 0.5, 0.7),
          0,
          typical_scalars_[end].data(),
          true};
}

void Flow::choose_scales(const TimeSettings& time, const std::map<std::string, double>& saved) {
  const auto& [lower, upper] = discretization_.mesh().bounding_box();
  Scales& scales = discretization_.formulation().scales;
  scales.length = norm(upper - lower);
  scales.density = saved_or(saved, "density scale", range(0).interval()[1]);
  const double viscosity = problem_.fluid.viscosity.scalar(typical_arguments(1));
  const double at_rest =
      time.is_steady()
          ? viscosity / (problem_.fluid.reference_density.value_or(scales.density) * scales.length)
          : scales.length / time.end_time;
  scales.velocity = std::max({saved_or(saved, "velocity scale", discretization_.norms(state_).velocity),
                              std::sqrt(norm(problem_.fluid.gravity) * scales.length), at_rest});
  scales.velocity = std::max(scales.velocity, data_->largest_speed(0));
}

std::map<std::string, double> Flow::save() const {
  const Scales& scales = discretization_.formulation().scales;
  std::map<std::string, double> numbers{{"velocity scale", scales.velocity},
                                        {"density scale", scales.density},
                                        {"ambient density", ambient_density_},
                                        {"keeps expressions", keeps_expressions_ ? 1 : 0}};
  ranges_->save(numbers);
  if (has_told_of_density_)
    numbers["told of density"] = 1;
  // The next run may have no source, and would take the range of the means for bounds.
  FieldSampler sampler(discretization_.element(), false);
  for (int field = 0; field < discretization_.layout().n_transported(); ++field) {
    const TransportedField& described = range(field).field();
    if (!described.is_open_ended())
      continue;
    auto [lowest, highest] = range(field).interval();
    for (int b = 0; b < discretization_.n_batches(); ++b) {
      const Simd* modes = state_.cells(b) + discretization_.layout().cell_field(field).first;
      const auto [low, high] = sampler.range(modes);
      lowest = std::min(lowest, hmin(described.is_positive ? max(low, modes[0] / 2) : low));
      highest = std::max(highest, hmax(high));
    }
    numbers["lowest " + described.name] = discretization_.communicator().min(lowest);
    numbers["highest " + described.name] = discretization_.communicator().max(highest);
  }
  for (int a = 0; a < discretization_.mesh().dimension() && problem_.fluid.mean_velocity; ++a)
    numbers[driving_force_key(a)] = state_.driving_force[a];
  for (const int boundary : data_->backflow().runaways())
    ++numbers[runaway_key(boundary)];
  return numbers;
}

bool Flow::take_in_inflow(Interval times) {
  const bool was_tempered = discretization_.formulation().is_tempered;
  ranges_->take_in(state_);
  ranges_->take_in_inflow(times);
  if (discretization_.formulation().is_tempered == was_tempered)
    return false;
  notify(concatenate(
      "From t = ", times[0], problem_.fluid.density ? " the scalars make" : " the inflow makes",
      " the densities differ more than tenfold, so the inertia changes from skew-symmetric to tempered."));
  return true;
}

bool Flow::watch_openings(double time) {
  const std::vector<int> runaways = data_->backflow().catch_runaways(state_);
  for (const int boundary : runaways)
    notify(concatenate(
        "At t = ", time, " the inflow through ", quote(discretization_.mesh().boundary_names()[boundary]),
        " runs away, so it is damped from here on. `backflow = damped` would do so from the start."));
  return !runaways.empty();
}

void Flow::report_drag() {
  for (const int boundary : data_->backflow().disturbed_inlets())
    if (reported_inlets_.insert(boundary).second)
      notify("Fluid enters through " + quote(discretization_.mesh().boundary_names()[boundary]) +
             " in a flow that is not parallel, and meets a drag. The result depends on this model of the "
             "outside; "
             "see whether it changes with that boundary further away, or on a finer mesh.");
}

double Flow::fingerprint(Interval times) {
  const Formulation& form = discretization_.formulation();
  const double gravity = norm(form.gravity) + std::numeric_limits<double>::min();
  double result = 0;
  for (const double number : {form.gravity[0] / gravity, form.gravity[1] / gravity, form.gravity[2] / gravity,
                              std::log(gravity), form.density_stabilization})
    result = 1.1 * result + number;
  for (const bool is_set : {form.projects_advected_velocity, form.is_skew_symmetric, form.is_tempered,
                            form.has_symmetric_stress, scheme_.limits_density})
    result = 1.1 * result + (is_set ? 1 : 0);
  result += std::log(form.reference_density.value_or(1)) + (form.reference_density ? 1 : 0);
  for (const double number : form.rotation)
    result = 1.1 * result + std::asinh(1e9 * number * form.scales.length / form.scales.velocity);
  for (const double time : times) {
    data_->update(Unknowns::all, time, state_);
    result =
        1.1 * result + data_fingerprint(discretization_, state_) + (problem_.fluid.mean_velocity ? 1 : 0);
    for (const double number : data_->mean_velocity(time))
      result = 1.1 * result + std::asinh(1e9 * number / form.scales.velocity);
  }
  return result;
}

std::string Flow::describe() const {
  const Formulation& form = discretization_.formulation();
  return concatenate(
      "Inertia: ",
      form.is_tempered         ? "tempered"
      : form.is_skew_symmetric ? "skew-symmetric"
                               : "advective",
      form.reference_density ? concatenate(", of the reference density ", *form.reference_density) : "",
      "\nStress: ", form.has_symmetric_stress ? "symmetric" : "laplacian");
}

bool Flow::needs_bounded_polynomials(int field) const {
  // A linear fit to a front undershoots by more, and would reach the inertia's floor sooner.
  const Formulation& form = discretization_.formulation();
  const bool undershoots =
      scheme_.degree == 1 && !form.reference_density && form.density_range[1] > 2 * form.density_range[0];
  return (form.has_strong_contrast() || undershoots) &&
         (problem_.fluid.density ? problem_.uses(*problem_.fluid.density, field) : field == 0);
}

bool Flow::has_bounds(int field) const {
  const Formulation::Field& traits = discretization_.formulation().fields[field];
  return !traits.is_uniform && !traits.is_open_ended;
}

double Flow::limit(double time) {
  // Of the range. Mass that is moved after every step mixes the fluids, and most overshoots go back by
  // themselves.
  constexpr double slack = 0.05;
  const Formulation& form = discretization_.formulation();
  if (!limiter_)
    return 0;
  if (std::any_of(form.fields.begin(), form.fields.end(),
                  [](const Formulation::Field& field) { return field.diffuses; }))
    unlimited_ = state_;
  // A jump undershoots by more than the inertia can bear, even at a mild ratio.
  Simd least = form.density_range[0];
  for (int b = 0; !form.reference_density && b < discretization_.n_batches(); ++b)
    least = min(least, sampler_.range(state_.cells(b) + discretization_.layout().cell_density.first)[0]);
  const bool is_near_floor = discretization_.communicator().min(hmin(least)) < 3 * form.lowest_density;
  double largest = 0;
  for (int field = 0; field < discretization_.layout().n_transported(); ++field) {
    if (!has_bounds(field))
      continue;
    const auto [lowest, highest] = range(field).interval();
    const Interval wider{std::min(bounds(field)[0], lowest - slack * (highest - lowest)),
                         std::max(bounds(field)[1], highest + slack * (highest - lowest))};
    // What is advected with the density is then limited with it, and so stays the same function of it.
    const bool is_in_density =
        problem_.fluid.density ? problem_.uses(*problem_.fluid.density, field) : field == 0;
    const double change =
        needs_bounded_polynomials(field) || (is_near_floor && (is_in_density || !form.fields[field].diffuses))
            ? limiter_->apply(bounds(field), state_, field)
            : limiter_->apply_to_means(wider, state_, field);
    largest = std::max(largest, change / (highest - lowest + 1e-6 * form.scales.of_transported(field)));
  }
  data_->derive_density(time, state_);
  update_shown_state(time);
  return largest;
}

void Flow::update_shown_state(double time) {
  if (!limiter_)
    return;
  shown_ = state_;
  for (int field = 0; field < discretization_.layout().n_transported(); ++field)
    if (has_bounds(field) && !needs_bounded_polynomials(field))
      limiter_->apply_to_means(bounds(field), *shown_, field);
  data_->derive_density(time, *shown_);
}

void Flow::check_state(double time) {
  const int dimension = discretization_.mesh().dimension();
  if (!std::isfinite(discretization_.field_norms(state_).sum()))
    throw SolveError(concatenate(
        "At t = ", time, " the solution is not finite near ",
        to_string(place_of_largest(discretization_, state_, field_scales(discretization_)), dimension), ".",
        flow_advice(*this)));
  const bool is_open_ended = discretization_.formulation().fields[0].is_open_ended;
  const bool has_inertia = !problem_.fluid.reference_density;
  if (!is_open_ended && (scheme_.limits_density || !has_inertia))
    return;
  const bool sees_points = !scheme_.limits_density && has_inertia;
  const auto [place, depth] = locate_largest(discretization_, [&](int b) {
    const Simd* modes = state_.cells(b) + discretization_.layout().cell_density.first;
    return sees_points ? -sampler_.range(modes)[0] : -modes[0];
  });
  if (depth < 0)
    return;
  const std::string finding = concatenate("At t = ", time, " the density has fallen to ", -depth, " near ",
                                          to_string(place, dimension));
  if (has_inertia)
    throw SolveError(finding + (is_open_ended
                                    ? ": a source or a flux has taken it beyond where the model holds."
                                    : ": the mesh does not resolve it there. Set `discretization/limiter = "
                                      "bounds`, or refine the mesh."));
  if (!std::exchange(has_told_of_density_, true))
    notify(finding + ". Only the weight sees it, so the run goes on.");
}

}  // namespace atwood
