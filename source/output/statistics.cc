#include "atwood/output/statistics.h"

#include "atwood/base/error.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

Measure measure_progress() {
  return {
      {"step", "time", "time_step"}, [](const Snapshot& snapshot) {
        const StepReport& report = snapshot.report;
        return Measure::Values{static_cast<double>(report.step), snapshot.solution.time(), report.time_step};
      }};
}

Measure measure_effort() {
  return {{"nonlinear_iterations", "linear_iterations", "wall_seconds"}, [](const Snapshot& snapshot) {
            const StepReport& report = snapshot.report;
            return Measure::Values{static_cast<double>(report.nonlinear_iterations),
                                   static_cast<double>(report.linear_iterations), report.wall_seconds};
          }};
}

void extend(Row& row, const std::string& name, double value) {
  if (find_column(row, name) != nullptr)
    throw InputError("the statistics would have two columns named " + quote(name));
  row.emplace_back(name, value);
}

}  // namespace

void Statistics::attach(const OutputSettings& settings, const Space& space, const Problem& problem) {
  view_.reset();
  measures_ = {measure_progress(), measure_invariants(space, problem.fluid.gravity), measure_effort()};
  if (const Mesh& mesh = space.mesh(); mesh.adaptive_levels() > 0)
    measures_.push_back({{"cells"}, [&mesh](const Snapshot&) {
                           return Measure::Values{static_cast<double>(mesh.n_global_cells())};
                         }});
  for (Measure& measure : measure_tracers(space))
    measures_.push_back(std::move(measure));
  for (Measure& measure : measure_errors(space, problem))
    measures_.push_back(std::move(measure));
  if (problem.fluid.mean_velocity)
    measures_.push_back(measure_driving_force(space.mesh().dimension()));
  if (settings.dissipation)
    measures_.push_back(measure_dissipation(space));
  if (!settings.boundaries.empty())
    measures_.push_back(measure_boundaries(space, settings.boundaries, settings.section));
  for (const CrossingSettings& crossing : settings.crossings) {
    if (!crossing.density)
      crossing.section.origin().refuse(R"(needs the "density" to look for)");
    measures_.push_back(measure_crossing(space, crossing, *crossing.density));
  }
  for (const auto& [section, integrand] : settings.integrals) {
    if (!section.is_set("of"))
      section.origin().refuse(R"(needs "of", the expression to integrate)");
    if (contains(columns(), section.name()) || section.name() == "cells")
      section.origin().refuse("the statistics have a column of this name already; choose another");
    measures_.push_back(measure_integral(space, section.name(), integrand));
  }

  Row distinct;
  for (const std::string& name : columns())
    extend(distinct, name, 0);
}

std::vector<std::string> Statistics::columns() const {
  std::vector<std::string> names;
  for (const Measure& measure : measures_)
    names.insert(names.end(), measure.columns.begin(), measure.columns.end());
  return names;
}

Row Statistics::evaluate(const Snapshot& snapshot) const {
  Row row;
  for (const Measure& measure : measures_) {
    const Measure::Values values = measure.evaluate(snapshot);
    for (std::size_t i = 0; i < values.size(); ++i)
      row.emplace_back(measure.columns[i], values[i]);
  }
  if (postprocessors_.empty())
    return row;

  if (!view_)
    view_ = std::make_unique<Discretization>(snapshot.solution.space);
  const Solution solution = Solution::of(snapshot.solution, *view_);
  for (const Postprocessor& postprocessor : postprocessors_)
    for (const auto& [name, value] : postprocessor(solution))
      extend(row, name, value);
  return row;
}

}  // namespace atwood
