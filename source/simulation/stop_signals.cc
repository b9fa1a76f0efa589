#include "atwood/simulation/stop_signals.h"

namespace atwood {
namespace {

volatile std::sig_atomic_t has_arrived = 0;
int n_alive = 0;

void note_arrival(int /*number*/) {
  has_arrived = 1;
  // What has read the log may have died of the same signal.
  std::signal(SIGPIPE, SIG_IGN);
}

}  // namespace

StopSignals::StopSignals() {
  if (n_alive++ == 0)
    has_arrived = 0;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    struct sigaction action {};
    action.sa_handler = note_arrival;
    action.sa_flags = static_cast<int>(SA_RESTART | (signals[i] == SIGINT ? SA_RESETHAND : 0));
    sigaction(signals[i], signals[i] == SIGHUP && is_ignored(SIGHUP) ? nullptr : &action, &previous_[i]);
  }
}

StopSignals::~StopSignals() {
  --n_alive;
  for (std::size_t i = 0; i < signals.size(); ++i)
    // The system repeats this one every second, and would spoil the exit status.
    if (signals[i] != SIGXCPU || !arrived())
      sigaction(signals[i], &previous_[i], nullptr);
}

bool StopSignals::arrived() {
  return has_arrived != 0;
}

bool StopSignals::is_ignored(int number) {
  struct sigaction action {};
  sigaction(number, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

}  // namespace atwood
