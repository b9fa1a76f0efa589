#include "atwood/time/flow.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/ambient_pressure.h"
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

double saved_or(const std::map<std::string, double>& saved, const std::string& name, double otherwise) {
  const auto found = saved.find(name);
  return found != saved.end() ? found->second : otherwise;
}

}  // namespace

Flow::Flow(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme, const TimeSettings& time,
           const StateSource& source)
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

  InitialState initial{project_initial_conditions(discretization_, problem)};
  if (source)
    source(discretization_, initial);
  initial.keeps_expressions &= saved_or(initial.numbers, "keeps expressions", 1) != 0;
  std::vector<TransportedField> fields;
  for (const TransportedField& field : problem.transported())
    fields.push_back(
        ranges_.emplace_back(discretization_, field, static_cast<int>(fields.size()), initial).field());
  state_ = std::move(initial.state);
  keeps_expressions_ = initial.keeps_expressions && (initial.is_resumed || initial.numbers.empty());
  check_bounds();
  formulate();

  ambient_density_ = saved_or(initial.numbers, "ambient density", ranges_[0].interval()[0]);
  formulation.ambient = choose_ambient_pressure(mesh, problem, ambient_density_);
  data_.emplace(discretization_, problem, fields, time.end_time);
  choose_scales(time, initial.numbers);
  for (int boundary = 0; boundary < static_cast<int>(problem.boundaries.size()); ++boundary)
    if (initial.numbers.count(runaway_key(boundary)) > 0)
      data_->backflow().damp_runaway(boundary);
  if (scheme.limits_density && !is_uniform())
    limiter_.emplace(discretization_);
  if (initial.is_resumed)
    add_ambient_pressure(discretization_, -1, state_);
  else
    limit();
  data_->update(0, state_);
}

void Flow::choose_scales(const TimeSettings& time, const std::map<std::string, double>& saved) {
  const auto& [lower, upper] = discretization_.mesh().bounding_box();
  Scales& scales = discretization_.formulation().scales;
  scales.length = norm(upper - lower);
  scales.density = saved_or(saved, "density scale", ranges_[0].interval()[1]);
  const double viscosity =
      problem_.fluid.viscosity.scalar({0.5 * (lower + upper), 0, {}, ranges_[0].interval()[1]});
  const double at_rest =
      time.is_steady() ? viscosity / (scales.density * scales.length) : scales.length / time.end_time;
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
  for (const FieldRange& range : ranges_)
    range.save(numbers);
  for (const int boundary : data_->backflow().runaways())
    numbers[runaway_key(boundary)] = 1;
  return numbers;
}

bool Flow::is_uniform() const {
  return std::all_of(ranges_.begin(), ranges_.end(),
                     [](const FieldRange& range) { return range.is_uniform(); });
}

Interval Flow::bounds(int field) const {
  const Interval& data = ranges_[field].interval();
  return field > 0
             ? data
             : Interval{scheme_.lowest_density.value_or(data[0]), scheme_.highest_density.value_or(data[1])};
}

void Flow::check_bounds() const {
  // Bounds that cut into the data would change the problem, and could not conserve its mass.
  const auto [lowest, highest] = ranges_[0].interval();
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
  const auto [lowest, highest] = formulation.density_range = ranges_[0].interval();
  formulation.tracer_ranges.clear();
  formulation.scales.tracers.clear();
  for (auto range = ranges_.begin() + 1; range != ranges_.end(); ++range) {
    const Interval& values = formulation.tracer_ranges.emplace_back(range->interval());
    const double size = std::max(-values[0], values[1]);
    formulation.scales.tracers.push_back(size > 0 ? size : 1);
  }

  // The paper's form is sound up to here; its own cases reach a ratio of seven.
  constexpr double largest_mild_ratio = 10;
  const bool has_large_contrast = scheme_.limits_density && highest > largest_mild_ratio * lowest;
  using Inertia = SchemeSettings::Inertia;
  formulation.is_skew_symmetric = scheme_.inertia != Inertia::advective;
  formulation.is_tempered =
      scheme_.inertia == Inertia::tempered || (scheme_.inertia == Inertia::automatic && has_large_contrast);
  // The limiter acts after a step, and the stages may undershoot.
  if (scheme_.limits_density || formulation.is_tempered)
    formulation.lowest_density = lowest / 2;
}

bool Flow::take_in_inflow(Interval times) {
  const bool was_tempered = discretization_.formulation().is_tempered;
  for (FieldRange& range : ranges_)
    range.widen(times);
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
  for (const double time : times)
    result = 1.1 * result + data_->fingerprint(time, state_);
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

double Flow::limit() {
  double largest = 0;
  for (int field = 0; limiter_ && field < static_cast<int>(ranges_.size()); ++field) {
    const auto [lowest, highest] = ranges_[field].interval();
    const double scale = discretization_.formulation().scales.of_transported(field);
    largest =
        std::max(largest, limiter_->apply(bounds(field), state_, field) / (highest - lowest + 1e-6 * scale));
  }
  return largest;
}

void Flow::check_state(double time) {
  const int dimension = discretization_.mesh().dimension();
  if (!std::isfinite(discretization_.field_norms(state_).sum()))
    throw SolveError(concatenate(
        "At t = ", time, " the solution is not finite near ",
        to_string(place_of_largest(discretization_, state_, field_scales(discretization_)), dimension), ".",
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
