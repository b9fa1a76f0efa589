#pragma once

#include <string>
#include <vector>

#include <memory>
#include "atwood/base/interval.h"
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
  /// Encloses its values for arguments in these intervals.
  Interval extremes(const std::vector<Interval>& box) const;
  /// The lines of the grid along an axis at which the values bend by more than this share of their mean
  /// deviation.
  std::vector<double> bends(int axis, double significance) const;
  /// The table as it serves for a function of time: with one argument, it is without_rounding().
  std::shared_ptr<const LookupTable> as_record() const;
  /// Whether the table reaches there, give or take round-off.
  bool covers(const double* arguments) const;
  /// Says where it does not, for a message.
  std::string describe_miss(const double* arguments) const;

 private:
  void find_extremes();
  bool covers(int axis, double argument) const;
  double interpolate(const double* arguments, std::size_t axis, std::size_t index) const;
  std::string describe_point(std::size_t index) const;

  std::string file_;
  std::vector<std::vector<double>> axes_;  ///< Rising.
  std::vector<double> values_;             ///< The last axis runs fastest.
  Interval extremes_{};
  mutable std::shared_ptr<const LookupTable> record_;
};

}  // namespace atwood
