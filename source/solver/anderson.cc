#include "atwood/solver/anderson.h"

#include <numeric>

namespace atwood {

void Anderson::restart() {
  results_.clear();
  updates_.clear();
}

void Anderson::keep_newest() {
  results_.keep(1);
  updates_.keep(1);
}

PerField Anderson::record_update(const State& iterate) {
  updates_.push().assign({{1, &results_[0]}, {-1, &iterate}});
  updates_.measure();
  return std::sqrt(updates_.product(0, 0));
}

void Anderson::mix(const PerField& units, State& iterate) const {
  // The weights that sum to one and give the least update are proportional to gram^-1 (1, ..., 1).
  const int n = updates_.size();
  Matrix gram(n, n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      gram(i, j) = (updates_.product(i, j) / (units * units)).sum();
  const std::vector<double> weights = least_squares(gram, std::vector<double>(n, 1), 1e-10);
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.);

  std::vector<State::Term> terms(n);
  for (int i = 0; i < n; ++i)
    terms[i] = {weights[i] / sum, &results_[i]};
  iterate.assign(terms);
}

}  // namespace atwood
