#include "atwood/simulation/progress_line.h"

#include <cstdio>

namespace atwood {

ProgressLine::ProgressLine(std::ostream& log, const TimeSettings& settings, double start_time)
    : log_(log), settings_(settings), start_time_(start_time) {
  log_ << "\n    step         time   time step  nonlinear  linear  density min  density max  remaining\n";
}

void ProgressLine::print(const Row& row, bool regardless) {
  if (!regardless && clock_.seconds() < last_printed_ + 1)
    return;
  last_printed_ = clock_.seconds();
  std::array<char, 160> text{};
  std::snprintf(text.data(), text.size(), "%8.0f %12.6g %11.4g %10.0f %7.0f %12.7g %12.7g %10s",
                column(row, "step"), column(row, "time"), column(row, "time_step"),
                column(row, "nonlinear_iterations"), column(row, "linear_iterations"),
                column(row, "density_min"), column(row, "density_max"),
                remaining(column(row, "time")).c_str());
  log_ << text.data() << std::endl;
}

std::string ProgressLine::remaining(double time) const {
  if (settings_.is_steady() || time <= start_time_)
    return "-";
  const long seconds =
      std::lround(std::min(1e9, clock_.seconds() * (settings_.end_time - time) / (time - start_time_)));
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%ld:%02ld:%02ld", seconds / 3600, seconds / 60 % 60, seconds % 60);
  return text.data();
}

}  // namespace atwood
