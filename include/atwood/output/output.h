#pragma once

#include "atwood/output/csv_file.h"
#include "atwood/output/statistics.h"

namespace atwood {

/// All that a run writes, except for checkpoints. All calls are collective.
class Output {
 public:
  /// Holds the settings against the mesh, and writes nothing. Keeps references to the last two arguments.
  Output(const OutputSettings& settings, const Discretization& discretization, const Problem& problem);

  /// To be called before open().
  void add_postprocessor(Postprocessor postprocessor) { statistics_.add(std::move(postprocessor)); }

  /// Starts the files afresh, or else cuts them back to a step that was recorded before its checkpoint.
  void open(const std::string& parameters_text, std::optional<int> resumed_step, double resumed_time);

  /// The batches must hold the problem's data for the solution's time and density.
  /// The step that was resumed is already in the files, and is not written again.
  const Row& record(const Solution& solution, const StepReport& report, bool write_fields);

 private:
  void append_statistics();

  const Communicator& communicator_;
  std::filesystem::path directory_;
  bool is_closed_;
  Statistics statistics_;
  std::optional<CsvFile> statistics_file_;  ///< On the first rank.
  std::optional<int> resumed_step_;
  Row row_;
};

}  // namespace atwood
