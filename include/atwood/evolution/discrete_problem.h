#pragma once

#include "atwood/bounds/limiting.h"
#include "atwood/form/solution.h"
#include "atwood/time/settings.h"

namespace atwood {
/// A problem on a mesh: builds the parts of its discretisation in their order, and holds them with the state.
/// The constructor makes the last checks of the input. All calls are collective.
class DiscreteProblem {
 public:
  /// The state is the projection of the initial conditions, as far as `source` does not replace it. One that
  /// `replaces_all` gets no projection to start from. Keeps references to the first three.
  DiscreteProblem(const Mesh& mesh, const Problem& problem, const SchemeSettings& scheme,
                  const TimeSettings& time, const StartSource& source = {}, bool replaces_all = false);

  const Problem& problem() const { return problem_; }
  const Space& space() const { return space_; }
  const Model& model() const { return model_; }
  FieldRanges& ranges() { return ranges_; }
  const FieldRanges& ranges() const { return ranges_; }
  Equations& equations() { return equations_; }
  Limiting& limiting() { return limiting_; }

  /// Its pressure leaves out the ambient one.
  State& state() { return start_.state; }
  const State& state() const { return start_.state; }

  /// What it was started with.
  const FlowMemory& recalled() const { return start_.memory; }

  /// What a source gives back to go on from the present state.
  FlowMemory remember();

  /// The view of the present state.
  DiscreteSolution solution(const State& rate, double time) {
    return {equations_, limiting_.shown(state()), Rate::given(rate), time, &limiting_.unlimited(state())};
  }

 private:
  Model make_model(const SchemeSettings& scheme, const TimeSettings& time);

  const Problem& problem_;
  const Space space_;
  Start start_;
  FieldRanges ranges_;
  double ambient_density_ = 0;
  const Model model_;
  Equations equations_;
  Limiting limiting_;
};
}  // namespace atwood
