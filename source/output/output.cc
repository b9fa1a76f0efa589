#include "atwood/output/output.h"

#include <cmath>

#include "atwood/base/collective.h"
#include "atwood/base/timers.h"
#include "atwood/input/text.h"

namespace atwood {

Output::Output(const OutputSettings& settings, const Communicator& communicator)
    : settings_(settings),
      communicator_(communicator),
      directory_(settings.directory),
      writes_vtu_(settings.interval > 0) {}

void Output::attach(const Space& space, const Problem& problem) {
  close();
  is_closed_ = problem.is_closed();
  statistics_.attach(settings_, space, problem);
  probes_.reset();
  lines_.clear();
  if (!settings_.probes.empty())
    probes_.emplace(SampleTable::for_probes(settings_, space));
  for (const LineSettings& line : settings_.lines)
    lines_.push_back(SampleTable::for_line(line, directory_, space));
}

void Output::refuse_foreign_files() const {
  on_first_rank(communicator_, [&] { parameters_.refuse_foreign_file(); });
}

void Output::refuse_other_columns() const {
  on_first_rank(communicator_, [&] {
    CsvFile(statistics_path_).check_columns(statistics_.columns(), statistics_.has_postprocessors());
    if (probes_)
      CsvFile(probes_->path()).check_columns(probes_->columns());
    for (const SampleTable& line : lines_)
      CsvFile(line.path()).check_columns(line.columns());
  });
}

bool Output::has_results() const {
  bool exists = false;
  on_first_rank(communicator_, [&] { exists = file_exists(statistics_path_); });
  return communicator_.any(exists);
}

std::vector<std::string> Output::changed_keys(const std::string& parameters_text) const {
  std::string keys;
  on_first_rank(communicator_, [&] { keys = join(parameters_.changed_keys(parameters_text), "\n"); });
  return split(communicator_.broadcast(keys), '\n');
}

void Output::open(const std::string& parameters_text, std::optional<int> resumed_step, double resumed_time) {
  const Timer timer(Task::output);
  resumed_step_ = resumed_step;
  refuse_foreign_files();
  if (resumed_step)
    refuse_other_columns();
  on_first_rank(communicator_, [&] {
    make_directory(directory_);
    earlier_lines_ = parameters_.lines();
    if (resumed_step)
      cut_tables(*resumed_step, resumed_time);
    else
      remove_tables();
    fields_.keep_up_to(resumed_step.value_or(-1));
    statistics_file_.emplace(statistics_path_);
    parameters_.write(parameters_text);
  });
}

const Row& Output::record(const DiscreteSolution& solution, const StepReport& report, bool write_fields) {
  const Timer timer(Task::output);
  const Snapshot snapshot(solution, report, is_closed_);
  row_ = statistics_.evaluate(snapshot);
  if (report.step != resumed_step_) {
    on_first_rank(communicator_, [&] { append_statistics(); });
    if (probes_)
      probes_->append(snapshot);
  } else if (write_fields) {
    on_first_rank(communicator_, [&] {
      for (const SampleTable& line : lines_)
        CsvFile(line.path()).drop_rows_after(std::nextafter(solution.time(), -1));
    });
  }
  if (write_fields) {
    for (SampleTable& line : lines_)
      line.append(snapshot);
    if (writes_vtu_ && !communicator_.any(fields_.ends_with(report.step)))
      fields_.append(snapshot);
  }
  return row_;
}

void Output::close() {
  on_first_rank(communicator_, [&] {
    if (statistics_file_)
      statistics_file_->close();
    if (probes_)
      probes_->close();
    for (SampleTable& line : lines_)
      line.close();
  });
}

void Output::sync() {
  close();
  communicator_.collectively([&] { fields_.sync(); });
  on_first_rank(communicator_, [&] {
    std::vector<std::filesystem::path> paths = sample_paths();
    paths.insert(paths.end(), {statistics_path_, fields_.collection(), parameters_.path(), directory_});
    for (const std::filesystem::path& path : paths)
      if (file_exists(path))
        sync_file(path);
  });
}

std::vector<std::filesystem::path> Output::sample_paths() const {
  std::vector<std::filesystem::path> paths;
  if (const auto path = probes_ ? probes_->path() : SampleTable::find_probes(directory_))
    paths.push_back(*path);
  for (const SampleTable& line : lines_)
    paths.push_back(line.path());
  for (const std::string& name : earlier_lines_)
    paths.push_back(SampleTable::line_path(directory_, name));
  return paths;
}

void Output::remove_tables() const {
  remove_file(statistics_path_);
  for (const std::filesystem::path& path : sample_paths())
    remove_file(path);
}

void Output::cut_tables(int step, double time) const {
  CsvFile(statistics_path_).drop_rows_after(step);
  for (const std::filesystem::path& path : sample_paths())
    CsvFile(path).drop_rows_after(time);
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
