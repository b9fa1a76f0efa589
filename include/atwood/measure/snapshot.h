#pragma once

#include <optional>

#include "atwood/form/solution.h"

namespace atwood {

/// What it took to reach a solution.
struct StepReport {
  int step = 0;
  double time_step = 0;
  int nonlinear_iterations = 0;
  int linear_iterations = 0;
  double wall_seconds = 0;
};

/// All that the output may look at after a step.
class Snapshot {
 public:
  Snapshot(DiscreteSolution of, const StepReport& with_report, bool is_closed)
      : solution(std::move(of)), report(with_report), is_closed_(is_closed) {}

  /// Collective: the first call computes it.
  const Pressure& pressure() const {
    return pressure_ ? *pressure_ : pressure_.emplace(solution, is_closed_);
  }

  const DiscreteSolution solution;
  const StepReport& report;

 private:
  bool is_closed_;
  mutable std::optional<Pressure> pressure_;
};

}  // namespace atwood
