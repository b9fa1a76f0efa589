#include "atwood/simulation/stop_signals.h"

namespace atwood {
namespace {

volatile std::sig_atomic_t has_arrived = 0;
int n_alive = 0;

}  // namespace

StopSignals::StopSignals() {
  if (n_alive++ == 0)
    has_arrived = 0;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    struct sigaction action {};
    action.sa_handler = [](int) { has_arrived = 1; };
    action.sa_flags = static_cast<int>(SA_RESTART | (signals[i] == SIGINT ? SA_RESETHAND : 0));
    sigaction(signals[i], &action, &previous_[i]);
  }
}

StopSignals::~StopSignals() {
  --n_alive;
  for (std::size_t i = 0; i < signals.size(); ++i)
    sigaction(signals[i], &previous_[i], nullptr);
}

bool StopSignals::arrived() {
  return has_arrived != 0;
}

}  // namespace atwood
