#pragma once

#include "atwood/solver/history.h"
#include "atwood/time/tableau.h"

namespace atwood {

/// The rates of the last stages, and from them a guess at the next.
///
/// The guess is a straight line through two rates, corrected by the combination of the others that would have
/// been best for the same stage one step ago. That learns the curvature and each stage's own error, which no
/// polynomial in time can follow.
class RateHistory {
 public:
  /// `noise` is the relative error of the rates.
  RateHistory(const Space& space, const Tableau& tableau, double noise);

  /// Forgets all but this one.
  void restart(const State& rate, double time);
  /// Adds the rate (state - base) / step of a stage, and learns from what is not the state's `round_off`.
  /// Collective.
  void add(int stage, double time, const State& state, const State& base, double step,
           const PerField& round_off);
  /// Lets `change` alter the newest rate. Collective.
  template <typename Function>
  void revise_newest(const Function& change) {
    change(rates_.newest());
    rates_.measure();
  }
  /// Gives the first `n_algebraic` unknowns on each face of the two newest their mean. For a first rate that
  /// is only a guess there, since the second makes up for it.
  void level_faces(int n_algebraic);
  /// Takes back the stages of a rejected step.
  void drop_newest(int count);

  /// The newest has age 0.
  const State& operator[](int age) const { return rates_[age]; }

  /// The norms of a combination of the rates, with these weights by age.
  PerField norms(const std::vector<double>& weights) const;
  /// The guess for a stage, as weights of the rates by age.
  std::vector<double> predict(int stage, double time) const;

 private:
  /// The weights of the line's value, for a history that starts at age `first`.
  std::vector<double> line(int stage, double time, int first) const;
  /// For each rate from age `first` on, the weights of its distance from the line.
  Matrix deviations(int stage, int first) const;
  void learn(int stage, const PerField& round_off);

  const Space& space_;
  History rates_;
  double noise_;
  std::deque<double> times_;
  std::vector<std::vector<double>> corrections_;  ///< For each stage, the factors of the deviations.
};

}  // namespace atwood
