// A program changes a Case's members and not its Parameters, so the changes are found by comparing.

#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/simulation/case.h"

namespace atwood {
namespace {

/// Each setting as a user would write it.
class WrittenSettings {
 public:
  explicit WrittenSettings(const Case& description) : dimension_(description.mesh.shape.dimension) {
    add_mesh(description.mesh);
    add_scheme(description.scheme);
    add_problem(description.problem);
    add_time(description.time);
    add_solver(description.solver);
    add_output(description.output);
    add("checkpoint/steps", description.checkpoint.steps);
    // A study counts it down.
    if (description.checkpoint.wall_time > 0)
      add("checkpoint/wall time", description.checkpoint.wall_time);
  }

  std::map<std::string, std::optional<std::string>> values;

 private:
  void add_mesh(const MeshSettings& mesh) {
    add("mesh/file", mesh.is_box() ? "" : std::filesystem::absolute(mesh.file.path).string());
    std::vector<std::string> constants;
    for (const auto& [name, value] : mesh.file.constants)
      constants.push_back(name + " = " + exact_text(value));
    add("mesh/file constants", constants);
    add("mesh/lower corner", mesh.lower_corner);
    add("mesh/upper corner", mesh.upper_corner);
    add("mesh/subdivisions", mesh.subdivisions);
    choose("mesh/cells", mesh.shape.is_simplex, {"hypercube", "simplex"});
    add_field("mesh/stretching", mesh.stretching, dimension_);
    add_field("mesh/mapping", mesh.mapping, dimension_);
    add("mesh/order", mesh.file.order);
    add("mesh/periodic", mesh.periodic);
    add("mesh/adaptivity/levels", mesh.adaptivity.levels);
    add("mesh/adaptivity/tolerance", mesh.adaptivity.tolerance);
    add_field("mesh/adaptivity/region", mesh.adaptivity.region, 1);
  }

  void add_scheme(const SchemeSettings& scheme) {
    add("discretization/degree", scheme.degree);
    choose("discretization/convection", scheme.projects_advected_velocity, {"accurate", "stable"});
    choose("discretization/inertia", scheme.inertia,
           {"automatic", "skew-symmetric", "advective", "tempered"});
    add("discretization/density stabilization", scheme.density_stabilization);
    choose("discretization/limiter", scheme.limits_density, {"none", "bounds"});
    add("discretization/lowest density", scheme.lowest_density);
    add("discretization/highest density", scheme.highest_density);
  }

  void add_problem(const ProblemSettings& problem) {
    const Fluid& fluid = problem.fluid;
    add_field("fluid/viscosity", fluid.viscosity, 1);
    choose("fluid/stress",
           fluid.symmetric_stress.is_automatic() ? 2 : static_cast<int>(fluid.symmetric_stress),
           {"laplacian", "symmetric", "automatic"});
    add("fluid/gravity", fluid.gravity);
    add_field("fluid/body force", fluid.body_force, dimension_);
    add_field("fluid/diffusivity", fluid.diffusivity, 1);
    add_field("fluid/density", fluid.density, 1);
    add("fluid/reference density", fluid.reference_density);
    values["fluid/rotation"] = dimension_ == 2 ? text(fluid.rotation[2]) : text(fluid.rotation);
    add_field("fluid/mean velocity", fluid.mean_velocity, dimension_);
    for (const Tracer& tracer : problem.tracers) {
      const std::string path = "scalars/" + tracer.name + "/";
      add_field(path + "initial", tracer.initial, 1);
      add_field(path + "diffusivity", tracer.diffusivity, 1);
      add_field(path + "source", tracer.source, 1);
      add_field(path + "exact", tracer.exact, 1);
    }
    add_field("initial conditions/velocity", problem.initial.velocity, dimension_);
    add_field("initial conditions/density", problem.initial.density, 1);
    add("initial conditions/checkpoint", problem.initial.checkpoint.string());
    add_field("exact solution/velocity", problem.exact.velocity, dimension_);
    add_field("exact solution/density", problem.exact.density, 1);
    add_field("exact solution/pressure", problem.exact.pressure, 1);
  }

  void add_time(const TimeSettings& time) {
    choose("time/scheme", time.scheme, {"tr-bdf2", "esdirk64", "steady"});
    add("time/end time", time.end_time);
    add("time/steps", time.steps);
    add("time/tolerance", time.tolerance);
    add("time/largest step", time.largest_step);
    add("time/largest courant number", time.largest_courant_number);
  }

  void add_solver(const SolverSettings& solver) {
    choose("solver/nonlinear", solver.nonlinear, {"split", "newton"});
    choose("solver/linear", solver.linear, {"multigrid", "direct"});
    choose("solver/coarse level", solver.coarse, {"automatic", "direct", "amg"});
    add("solver/tolerance", solver.tolerance);
    add("solver/iteration limit", solver.max_iterations);
    choose("solver/assembly", solver.assembly, {"kernels", "deal.II"});
  }

  void add_output(const OutputSettings& output) {
    add("output/directory", output.directory.string());
    add("output/interval", output.interval);
    values["output/probes"] = text(output.probes, "; ");
    choose("output/dissipation", output.dissipation, {"false", "true"});
    add("output/boundaries", output.boundaries);
    const auto add_segment = [&](const Segment& segment, const char* key, const auto& value) {
      const std::string path = segment.section.origin().key + "/";
      add(path + "from", segment.from);
      add(path + "to", segment.to);
      add(path + key, value);
    };
    for (const CrossingSettings& crossing : output.crossings)
      add_segment(crossing, "density", crossing.density);
    for (const LineSettings& line : output.lines)
      add_segment(line, "points", line.n_points);
    for (const auto& [section, integrand] : output.integrals)
      add_field(section.origin().key + "/of", integrand, 1);
  }

  template <typename Value>
  void add(const std::string& key, const Value& value) {
    values[key] = text(value);
  }
  template <typename Choice>
  void choose(const std::string& key, Choice choice, const std::vector<std::string>& names) {
    values[key] = names.at(static_cast<std::size_t>(choice));
  }
  void add_field(const std::string& key, const std::optional<Expression>& field, int n_components) {
    const std::vector<std::string> formulas =
        field ? field->formulas(n_components) : std::vector<std::string>{""};
    values[key] = formulas.empty() ? std::nullopt : std::optional(join(formulas, "; "));
  }

  static std::string text(const std::string& value) { return value; }
  static std::string text(double value) { return std::isinf(value) ? "" : exact_text(value); }
  std::string text(const Point& point) const {
    return text(std::vector<double>(point.begin(), point.begin() + dimension_));
  }
  template <typename Value>
  std::string text(const std::optional<Value>& value) const {
    return value ? text(*value) : "";
  }
  template <typename Value>
  std::string text(const std::vector<Value>& items, const std::string& separator = ", ") const {
    std::vector<std::string> texts;
    for (const Value& item : items)
      texts.push_back(text(item));
    return join(texts, separator);
  }

  int dimension_;
};

}  // namespace

std::string Case::as_prm() const {
  const auto as_read = WrittenSettings(Case(parameters)).values;
  auto edits = WrittenSettings(*this).values;
  for (const auto& [key, value] : as_read)
    if (const auto edit = edits.find(key); edit != edits.end() && edit->second == value)
      edits.erase(edit);
  return parameters.as_prm(false, edits);
}

}  // namespace atwood
