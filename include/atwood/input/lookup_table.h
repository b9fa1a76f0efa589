#pragma once

#include <string>
#include <vector>

#include "atwood/input/number_rows.h"

namespace atwood {

/// A file's last column as a function of the one to three before it, linear between the lines of their grid.
class LookupTable {
 public:
  /// Throws an InputError unless the rows, in any order, fill a grid.
  LookupTable(const NumberRows& rows, std::string file);

  int n_arguments() const { return static_cast<int>(axes_.size()); }
  /// Beyond the table, the value at its edge.
  double operator()(const double* arguments) const;
  /// Whether the table reaches there, give or take round-off.
  bool covers(const double* arguments) const;
  /// Says where it does not, for a message.
  std::string describe_miss(const double* arguments) const;

 private:
  bool covers(int axis, double argument) const;
  double interpolate(const double* arguments, std::size_t axis, std::size_t index) const;
  std::string describe_point(std::size_t index) const;

  std::string file_;
  std::vector<std::vector<double>> axes_;  ///< Rising.
  std::vector<double> values_;             ///< The last axis runs fastest.
};

}  // namespace atwood
