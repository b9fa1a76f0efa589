#include "atwood/storage/run_memory.h"

namespace atwood {
namespace {

std::string driving_force_key(int axis) {
  return std::string("driving force ") + "xyz"[axis];
}

std::optional<double> find_number(const NamedNumbers& numbers, const std::string& name) {
  const auto found = numbers.find(name);
  return found != numbers.end() ? std::optional(found->second) : std::nullopt;
}

void put_number(NamedNumbers& numbers, const std::string& name, std::optional<double> value) {
  if (value)
    numbers[name] = *value;
}

std::optional<Interval> find_range(const NamedNumbers& numbers, const std::string& name) {
  if (numbers.count("lowest " + name) == 0)
    return {};
  return Interval{numbers.at("lowest " + name), numbers.at("highest " + name)};
}

void put_range(NamedNumbers& numbers, const std::string& name, std::optional<Interval> range) {
  if (range)
    numbers.insert({{"lowest " + name, (*range)[0]}, {"highest " + name, (*range)[1]}});
}

void put_flow(NamedNumbers& numbers, const FlowMemory& flow) {
  for (const auto& [name, field] : flow.fields) {
    put_range(numbers, name, field.range);
    put_range(numbers, "mean " + name, field.range_of_means);
    put_number(numbers, "uniform initial " + name, field.uniform_initial_value);
  }
  numbers["keeps expressions"] = flow.keeps_expressions ? 1 : 0;
  put_number(numbers, "velocity scale", flow.velocity_scale);
  put_number(numbers, "density scale", flow.density_scale);
  put_number(numbers, "ambient density", flow.ambient_density);
  for (int a = 0; a < 3; ++a)
    if (flow.driving_force[a] != 0)
      numbers[driving_force_key(a)] = flow.driving_force[a];

  if (flow.has_told_of_density)
    numbers["told of density"] = 1;
}

void put_stepper(NamedNumbers& numbers, const StepperMemory& stepper) {
  const Progress& progress = stepper.progress;
  numbers.insert({{"step", progress.step},
                  {"time", progress.time},
                  {"time step", progress.time_step},
                  {"rejected steps", progress.rejected_steps}});
  if (const auto* steady = std::get_if<SteadyMemory>(&stepper.of_scheme)) {
    numbers["pseudo-time step"] = steady->step;
    return;
  }
  const auto& [control, was_projected, last_forced_step, fingerprint] =
      std::get<TransientMemory>(stepper.of_scheme);
  numbers.insert({{"wanted step", control.wanted},
                  {"largest step", control.largest},
                  {"step ceiling", control.ceiling},
                  {"error constant", control.error_constant},
                  {"was limited", was_projected ? 1 : 0}});
  put_number(numbers, "ceiling growth", control.ceiling_growth);
  put_number(numbers, "last forced step", last_forced_step);
  put_number(numbers, "data fingerprint", fingerprint);
}

StepperMemory read_stepper(const NamedNumbers& numbers) {
  const Progress progress{static_cast<int>(numbers.at("step")), numbers.at("time"), numbers.at("time step"),
                          static_cast<int>(numbers.at("rejected steps"))};
  if (const std::optional<double> step = find_number(numbers, "pseudo-time step"))
    return {progress, SteadyMemory{*step}};

  TransientMemory transient;
  transient.control = {numbers.at("wanted step"), numbers.at("largest step"), numbers.at("step ceiling"),
                       numbers.at("error constant"), find_number(numbers, "ceiling growth")};
  transient.was_projected = numbers.at("was limited") != 0;
  if (const std::optional<double> step = find_number(numbers, "last forced step"))
    transient.last_forced_step = static_cast<int>(*step);
  transient.fingerprint = find_number(numbers, "data fingerprint");
  return {progress, transient};
}

}  // namespace

NamedNumbers to_numbers(const RunMemory& memory) {
  NamedNumbers numbers{{"wall seconds", memory.wall_seconds}};
  put_flow(numbers, memory.flow);
  put_stepper(numbers, memory.stepper);
  return numbers;
}

RunMemory read_run_memory(const NamedNumbers& numbers, const std::vector<std::string>& fields) {
  return {read_flow_memory(numbers, fields), read_stepper(numbers), numbers.at("wall seconds")};
}

FlowMemory read_flow_memory(const NamedNumbers& numbers, const std::vector<std::string>& fields) {
  FlowMemory flow;
  for (const std::string& name : fields)
    if (const std::optional<Interval> range = find_range(numbers, name))
      flow.fields[name] = {*range, find_range(numbers, "mean " + name),
                           find_number(numbers, "uniform initial " + name)};
  flow.keeps_expressions = find_number(numbers, "keeps expressions") != 0;
  flow.velocity_scale = find_number(numbers, "velocity scale");
  flow.density_scale = find_number(numbers, "density scale");
  flow.ambient_density = find_number(numbers, "ambient density");
  for (int a = 0; a < 3; ++a)
    flow.driving_force[a] = find_number(numbers, driving_force_key(a)).value_or(0);

  flow.has_told_of_density = numbers.count("told of density") > 0;
  return flow;
}
}  // namespace atwood
