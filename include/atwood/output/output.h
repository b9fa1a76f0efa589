#pragma once

#include "atwood/output/csv_file.h"
#include "atwood/output/field_series.h"
#include "atwood/output/parameter_record.h"
#include "atwood/output/sample_table.h"
#include "atwood/output/statistics.h"

namespace atwood {

/// All that a run writes, except for checkpoints. All calls are collective.
class Output {
 public:
  /// Writes nothing.
  Output(const OutputSettings& settings, const Communicator& communicator);

  /// Holds the settings against a mesh, and looks at that from now on. Keeps references to the arguments. To
  /// be called before all that concerns the tables.
  void attach(const Space& space, const Problem& problem);

  /// To be called before open().
  void add_postprocessor(Postprocessor postprocessor) { statistics_.add(std::move(postprocessor)); }

  /// Refuses a directory in which open() would replace a file of the user's.
  void refuse_foreign_files() const;
  /// Refuses to continue tables whose columns are not those of this case.
  void refuse_other_columns() const;
  /// Whether an earlier run has left its statistics.
  bool has_results() const;
  /// See ParameterRecord.
  std::vector<std::string> changed_keys(const std::string& parameters_text) const;

  /// Starts the files afresh, or else cuts them back to a step that was recorded before its checkpoint.
  void open(const std::string& parameters_text, std::optional<int> resumed_step, double resumed_time);

  /// The step that was resumed has its rows already; but may lack its fields.
  const Row& record(const DiscreteSolution& solution, const StepReport& report, bool write_fields);

  /// Reports the errors that a file system holds back until the tables are closed. Rows may still follow.
  void close();
  /// Waits until the disk has all files, which a checkpoint must not get ahead of.
  void sync();

 private:
  /// Of this run and the recorded one. Other tables may be the user's copies.
  std::vector<std::filesystem::path> sample_paths() const;
  void remove_tables() const;
  void cut_tables(int step, double time) const;
  void append_statistics();

  OutputSettings settings_;
  Communicator communicator_;
  std::filesystem::path directory_;
  std::filesystem::path statistics_path_ = directory_ / "statistics.csv";
  bool is_closed_ = false;
  bool writes_vtu_;
  Statistics statistics_;
  std::optional<CsvFile> statistics_file_;  ///< On the first rank.
  std::optional<SampleTable> probes_;
  std::vector<SampleTable> lines_;
  FieldSeries fields_{directory_};
  ParameterRecord parameters_{directory_};
  std::vector<std::string> earlier_lines_;  ///< On the first rank.
  std::optional<int> resumed_step_;
  Row row_;
};

}  // namespace atwood
