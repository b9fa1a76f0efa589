#pragma once

#include <memory>

#include "atwood/measure/sampler.h"
#include "atwood/output/csv_file.h"
#include "atwood/output/output_settings.h"

namespace atwood {

/// The file of the probes or of a line: a row for each point and time.
class SampleTable {
 public:
  /// Collective. Refuses a probe outside the mesh.
  static SampleTable for_probes(const OutputSettings& settings, const Space& space);
  /// Collective. Refuses a line that misses the mesh.
  static SampleTable for_line(const LineSettings& line, const std::filesystem::path& directory,
                              const Space& space);
  static std::filesystem::path line_path(const std::filesystem::path& directory, const std::string& name);
  /// The table of probes that any run has left, known by both its name and its columns.
  static std::optional<std::filesystem::path> find_probes(const std::filesystem::path& directory);

  const std::filesystem::path& path() const { return path_; }
  const std::vector<std::string>& columns() const { return columns_; }

  /// Collective.
  void append(const Snapshot& snapshot);
  /// See CsvFile.
  void close();

 private:
  SampleTable(std::filesystem::path path, const std::string& counter, const Space& space,
              const std::vector<Point>& points);

  std::filesystem::path path_;
  std::vector<std::string> columns_;
  Sampler sampler_;
  std::unique_ptr<CsvFile> file_;  ///< On the first rank, from the first row on.
};

}  // namespace atwood
