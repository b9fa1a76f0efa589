#pragma once

#include <array>
#include <csignal>

namespace atwood {

/// While it lives, the signals with which users and batch systems stop a run are noted and do not kill it.
/// A second interrupt does. A signal stays noted until the outermost of them ends.
class StopSignals {
 public:
  StopSignals();
  ~StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  static bool arrived();

 private:
  static constexpr std::array<int, 3> signals{SIGTERM, SIGINT, SIGUSR1};
  std::array<struct sigaction, signals.size()> previous_{};
};

}  // namespace atwood
