#pragma once

#include "atwood/form/equations.h"
#include "atwood/solver/stage.h"

namespace atwood {
/// A Stage with its Data. Their time is the stage's, and nothing can change that.
class EvaluatedStage : public Stage {
 public:
  /// Collective, as are the updates.
  EvaluatedStage(Equations& equations, const Stage& stage, const State& state)
      : Stage(stage), equations_(equations), data_(equations.evaluate(stage.time, state)) {}

  const Data& data() const { return data_; }

  /// Evaluates the laws of some equations for a new iterate.
  void update(const Selection& selection, const State& state) {
    data_ = equations_.reevaluate(data_, selection, state);
  }
  void update_diffusivities(const State& state) {
    data_ = equations_.reevaluate_diffusivities(data_, Unknowns::transport, state);
  }

 private:
  Equations& equations_;
  Data data_;
};
}  // namespace atwood
