#pragma once

#include <array>
#include <chrono>
#include <ostream>

#include "atwood/base/communicator.h"

namespace atwood {

enum class Task {
  other,
  set_up,
  data,
  residual,
  jacobian,
  preconditioner_set_up,
  smoother,
  coarse_solve,
  krylov,
  back_substitution,
  acceleration,
  limiter,
  adaptation,
  output,
  count
};

/// Charges the wall time of its scope to a task, less that of the timers inside it.
class Timer {
 public:
  explicit Timer(Task task);
  ~Timer();
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;

  /// Forgets all that was charged.
  static void restart();
  static double seconds(Task task);
  /// Collective. The table gives the mean over the ranks.
  static void print_table(std::ostream& stream, const Communicator& communicator);

 private:
  Task enclosing_;
};

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace atwood
