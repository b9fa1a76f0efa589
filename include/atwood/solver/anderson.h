#pragma once

#include "atwood/solver/history.h"

namespace atwood {

/// Anderson's acceleration of a fixed-point iteration: the next iterate is the combination of the last
/// results whose updates cancel best.
class Anderson {
 public:
  Anderson(const Space& space, int depth)
      : results_(space, depth + 1, true), updates_(space, depth + 1, false) {}

  void restart();
  /// Forgets all results but the last.
  void keep_newest();

  /// Applies `step` in place to a copy of the iterate, and returns the norms of the update. Collective.
  template <typename Step>
  PerField advance(const State& iterate, const Step& step) {
    State& result = results_.push();
    result = iterate;
    step(result);
    return record_update(iterate);
  }

  const State& last_result() const { return results_[0]; }
  const State& last_update() const { return updates_[0]; }
  void mix(const PerField& units, State& iterate) const;

 private:
  PerField record_update(const State& iterate);

  History results_;
  History updates_;
};

}  // namespace atwood
