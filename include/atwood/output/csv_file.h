#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "atwood/storage/file.h"

namespace atwood {

/// As a field that stays on one line, and is not a formula to a spreadsheet.
std::string csv_text(std::string text);

/// A table of numbers under a line of names, which grows by rows. For one rank.
class CsvFile {
 public:
  /// Continues the file if there is one, and writes nothing yet.
  explicit CsvFile(std::filesystem::path path);

  /// Whether the file's first columns are these.
  bool starts_with(const std::vector<std::string>& columns) const;
  /// Refuses a file that has other columns; with `allows_more`, one that does not start with these.
  void check_columns(const std::vector<std::string>& columns, bool allows_more = false) const;

  /// Cuts the file at the first row that starts with a larger number or is incomplete.
  void drop_rows_after(double last);

  /// Any number of rows, one after the other. They are in the file when this returns.
  void append(const std::vector<std::string>& columns, const std::vector<double>& values);
  /// Reports what the file system has held back. The next row opens the file again.
  void close();

 private:
  std::filesystem::path path_;
  std::string header_;  ///< Empty until the file has one.
  std::unique_ptr<File> file_;
};

}  // namespace atwood
