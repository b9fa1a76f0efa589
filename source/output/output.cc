#include "atwood/output/output.h"

#include "atwood/base/timers.h"
#include "atwood/output/collective.h"

namespace atwood {

Output::Output(const OutputSettings& settings, const Discretization& discretization, const Problem& problem)
    : communicator_(discretization.communicator()),
      directory_(settings.directory),
      is_closed_(problem.is_closed()),
      writes_vtu_(settings.interval > 0),
      statistics_(settings, discretization, problem) {
  if (!settings.probes.empty())
    probes_.emplace(SampleTable::for_probes(settings, discretization));
  for (const LineSettings& line : settings.lines)
    lines_.push_back(SampleTable::for_line(line, directory_, discretization));
}

void Output::open(const std::string& parameters_text, std::optional<int> resumed_step, double resumed_time) {
  const Timer timer(Task::output);
  resumed_step_ = resumed_step;
  on_first_rank(communicator_, [&] {
    make_directory(directory_);
    if (resumed_step)
      cut_tables(*resumed_step, resumed_time);
    else
      remove_tables();
    fields_.keep_up_to(resumed_step.value_or(-1));
    statistics_file_.emplace(statistics_path_);
    write_atomically(directory_ / "parameters.prm", parameters_text);
  });
}

const Row& Output::record(const Solution& solution, const StepReport& report, bool write_fields) {
  const Timer timer(Task::output);
  const Snapshot snapshot(solution, report, is_closed_);
  row_ = statistics_.evaluate(snapshot);
  if (report.step == resumed_step_)
    return row_;

  on_first_rank(communicator_, [&] { append_statistics(); });
  if (probes_)
    probes_->append(snapshot);
  if (write_fields) {
    for (SampleTable& line : lines_)
      line.append(snapshot);
    if (writes_vtu_)
      fields_.append(snapshot);
  }
  return row_;
}

std::vector<const SampleTable*> Output::sample_tables() const {
  std::vector<const SampleTable*> tables;
  if (probes_)
    tables.push_back(&*probes_);
  for (const SampleTable& line : lines_)
    tables.push_back(&line);
  return tables;
}

void Output::remove_tables() const {
  remove_file(statistics_path_);
  for (const SampleTable* table : sample_tables())
    remove_file(table->path());
  for (const std::filesystem::path& path : SampleTable::find_all(directory_))
    remove_file(path);
}

void Output::cut_tables(int step, double time) const {
  CsvFile statistics(statistics_path_);
  statistics.check_columns(statistics_.columns(), statistics_.has_postprocessors());
  for (const SampleTable* table : sample_tables())
    CsvFile(table->path()).check_columns(table->columns());

  statistics.drop_rows_after(step);
  for (const std::filesystem::path& path : SampleTable::find_all(directory_))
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
