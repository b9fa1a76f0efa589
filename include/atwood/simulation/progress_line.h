#pragma once

#include <ostream>

#include "atwood/base/timers.h"
#include "atwood/measure/row.h"
#include "atwood/time/settings.h"

namespace atwood {

/// Tells the user how a run is going, at most about once a second.
class ProgressLine {
 public:
  /// Prints the heading.
  ProgressLine(std::ostream& log, const TimeSettings& settings, double start_time);

  void print(const Row& row, bool regardless);

 private:
  std::string remaining(double time) const;

  std::ostream& log_;
  const TimeSettings& settings_;
  double start_time_;
  Stopwatch clock_;
  double last_printed_ = 0;
};

}  // namespace atwood
