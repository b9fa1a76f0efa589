#include "atwood/base/timers.h"

#include <iomanip>
#include <numeric>
#include <sstream>

namespace atwood {
namespace {

constexpr int n_tasks = static_cast<int>(Task::count);
constexpr std::array<const char*, n_tasks> task_names = {"other",
                                                         "set-up",
                                                         "boundary data and forces",
                                                         "residuals",
                                                         "Jacobians and condensation",
                                                         "preconditioner set-up",
                                                         "smoother",
                                                         "coarse and direct solves",
                                                         "Krylov method",
                                                         "back-substitution",
                                                         "acceleration",
                                                         "limiter",
                                                         "changing the mesh",
                                                         "output"};

struct Ledger {
  std::array<double, n_tasks> seconds{};
  Task running = Task::other;
  Stopwatch clock;
  double last_switch = 0;

  /// Returns the task that ran until now.
  Task switch_to(Task task) {
    const double now = clock.seconds();
    seconds[static_cast<int>(running)] += now - last_switch;
    last_switch = now;
    std::swap(task, running);
    return task;
  }
};

Ledger& ledger() {
  static Ledger instance;
  return instance;
}

}  // namespace

Timer::Timer(Task task) : enclosing_(ledger().switch_to(task)) {}

Timer::~Timer() {
  ledger().switch_to(enclosing_);
}

void Timer::restart() {
  ledger().switch_to(ledger().running);
  ledger().seconds = {};
}

double Timer::seconds(Task task) {
  return ledger().seconds[static_cast<int>(task)];
}

void Timer::print_table(std::ostream& stream, const Communicator& communicator) {
  ledger().switch_to(ledger().running);
  auto seconds = ledger().seconds;
  communicator.sum(seconds.data(), seconds.size());
  const double total = std::accumulate(seconds.begin(), seconds.end(), 0.);

  std::ostringstream table;
  const auto print_row = [&](const char* name, double sum) {
    table << "  " << std::left << std::setw(28) << name << std::right << std::fixed << std::setprecision(3)
          << std::setw(11) << sum / communicator.size() << " s" << std::setprecision(1) << std::setw(7)
          << 100 * sum / total << " %\n";
  };
  for (int task = 1; task <= n_tasks; ++task)
    if (seconds[task % n_tasks] > 0)
      print_row(task_names[task % n_tasks], seconds[task % n_tasks]);
  print_row("total", total);
  stream << table.str();
}

}  // namespace atwood
