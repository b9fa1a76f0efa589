#pragma once

#include <string>
#include <vector>

namespace atwood {

/// The numbers of a CSV file, as a spreadsheet or a script has saved it. doc/input.md lists the forms.
struct NumberRows {
  /// `name` is the file's, for messages. Throws an InputError if the file is ambiguous or has other cells.
  NumberRows(const std::string& bytes, const std::string& name);

  std::size_t n_rows() const { return lines.size(); }
  double operator()(std::size_t row, std::size_t column) const { return numbers[row * n_columns + column]; }

  std::size_t n_columns = 0;
  std::vector<double> numbers;
  std::vector<int> lines;  ///< Of each row, from 1.
};

}  // namespace atwood
