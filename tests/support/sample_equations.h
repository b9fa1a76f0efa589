#pragma once

#include "atwood/form/solution.h"

#include "sample_model.h"

namespace atwood {
/// With its equations, and a time derivative of zero.
struct SampleEquations : SampleModel {
  using SampleModel::SampleModel;

  DiscreteSolution solution(double time = 0) const { return {equations, state, Rate::given(zero), time}; }

  /// At t = 0.
  State residual(const State& of, const State& rate) const {
    return equations.residual(of, Rate::given(rate), equations.evaluate(0, of));
  }

  mutable Equations equations{space, model, problem, problem.transported()};
};
}  // namespace atwood
