#pragma once

#include <array>
#include <csignal>

namespace atwood {

/// While it lives, the signals with which users and batch systems stop a run are noted and do not kill it.
/// A second interrupt does, and an ignored SIGHUP stays ignored, for nohup. A signal stays noted until the
/// outermost of them ends.
class StopSignals {
 public:
  StopSignals();
  ~StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  static bool arrived();
  static bool is_ignored(int number);

 private:
  static constexpr std::array<int, 6> signals{SIGTERM, SIGINT, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
  std::array<struct sigaction, signals.size()> previous_{};
};

}  // namespace atwood
