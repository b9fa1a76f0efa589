#pragma once

#include <optional>
#include <string>
#include <vector>

#include "atwood/adapt/planner.h"
#include "atwood/simulation/domain.h"

namespace atwood {

/// Changes the mesh of a Domain as its flow asks, within what the memory holds. All calls are collective.
class Adaptation {
 public:
  /// Keeps a reference to the domain, whose mesh must have adaptive levels.
  explicit Adaptation(Domain& domain);

  /// Refines the mesh to the fields that it is filled with, and fills it again from the same source.
  void fit_start(const StartSource& source);
  /// Before a step, or once a steady solve has converged. Returns whether the domain has a new flow and a new
  /// integrator.
  bool follow_flow();

  int n_changes() const { return n_changes_; }

 private:
  std::optional<Planner::Plan> plan(Outlook::Occasion occasion);
  /// Returns whether the mesh has changed.
  bool carry_over(const std::vector<int>& levels);

  Domain& domain_;
  Planner planner_;
  double most_cells_;
  int n_changes_ = 0;
  bool has_told_of_memory_ = false;
};

}  // namespace atwood
