#include "atwood/output/output.h"

#include "atwood/base/timers.h"

namespace atwood {

Output::Output(const OutputSettings& settings, const Discretization& discretization, const Problem& problem)
    : communicator_(discretization.communicator()),
      directory_(settings.directory),
      is_closed_(problem.is_closed()),
      statistics_(settings, discretization, problem) {}

void Output::open(const std::string& parameters_text, std::optional<int> resumed_step, double /*time*/) {
  resumed_step_ = resumed_step;
  communicator_.collectively([&] {
    if (!communicator_.is_root())
      return;
    make_directory(directory_);
    if (!resumed_step)
      remove_file(directory_ / "statistics.csv");
    statistics_file_.emplace(directory_ / "statistics.csv");
    statistics_file_->check_columns(statistics_.columns(), statistics_.has_postprocessors());
    statistics_file_->drop_rows_after(resumed_step.value_or(-1));
    write_atomically(directory_ / "parameters.prm", parameters_text);
  });
}

const Row& Output::record(const Solution& solution, const StepReport& report, bool /*write_fields*/) {
  const Timer timer(Task::output);
  row_ = statistics_.evaluate(Snapshot(solution, report, is_closed_));
  if (report.step != resumed_step_)
    communicator_.collectively([&] {
      if (communicator_.is_root())
        append_statistics();
    });
  return row_;
}

void Output::append_statistics() {
  std::vector<std::string> columns;
  std::vector<double> values;
  for (const auto& [name, value] : row_) {
    columns.push_back(name);
    values.push_back(value);
  }
  statistics_file_->append(columns, values);
}

}  // namespace atwood
