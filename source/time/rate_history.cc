#include "atwood/time/rate_history.h"

namespace atwood {

RateHistory::RateHistory(const Space& space, const Tableau& tableau, double noise)
    : space_(space),
      rates_(space, tableau.n_stages() + 2, true),
      noise_(noise),
      corrections_(tableau.n_stages()) {}

void RateHistory::restart(const State& rate, double time) {
  rates_.clear();
  rates_.push() = rate;
  rates_.measure();
  times_ = {time};
  for (std::vector<double>& correction : corrections_)
    correction.clear();
}

void RateHistory::add(int stage, double time, const State& state, const State& base, double step,
                      const PerField& round_off) {
  State& rate = rates_.push();
  rate.assign({{1, &state}, {-1, &base}});
  rate.assign({{1 / step, &rate}});
  rates_.measure();
  times_.push_front(time);
  times_.resize(rates_.size());
  learn(stage, round_off / step);
}

void RateHistory::level_faces(int n_algebraic) {
  for (int face = 0; face < static_cast<int>(space_.mesh().faces().size()); ++face)
    for (int i = 0; i < n_algebraic; ++i)
      rates_[0].face(face)[i] = rates_[1].face(face)[i] =
          (rates_[0].face(face)[i] + rates_[1].face(face)[i]) / 2;
}

PerField RateHistory::norms(const std::vector<double>& weights) const {
  PerField square(0., space_.n_fields());
  for (int i = 0; i < static_cast<int>(weights.size()); ++i)
    for (int j = 0; j < static_cast<int>(weights.size()); ++j)
      square += weights[i] * weights[j] * rates_.product(i, j);
  return std::sqrt(std::abs(square));
}

void RateHistory::drop_newest(int count) {
  rates_.drop_newest(count);
  times_.erase(times_.begin(), times_.begin() + count);
}

std::vector<double> RateHistory::predict(int stage, double time) const {
  std::vector<double> weights = line(stage, time, 0);
  const std::vector<double>& correction = corrections_[stage];
  if (correction.size() > weights.size())
    return weights;
  const Matrix basis = deviations(stage, 0);
  for (int i = 0; i < static_cast<int>(correction.size()); ++i)
    for (int age = 0; age < rates_.size(); ++age)
      weights[age] += correction[i] * basis(i, age);
  return weights;
}

std::vector<double> RateHistory::line(int stage, double time, int first) const {
  // Through the newest rate and that at the start of the step, or else the one before the newest.
  std::vector<double> weights(rates_.size());
  const int second = first + std::max(1, stage - 1);
  if (second < rates_.size())
    weights[second] = (time - times_[first]) / (times_[second] - times_[first]);
  weights[first] = 1 - (second < rates_.size() ? weights[second] : 0);
  return weights;
}

Matrix RateHistory::deviations(int stage, int first) const {
  Matrix weights(rates_.size() - first, rates_.size());
  for (int i = 0; i < weights.n_rows(); ++i) {
    const std::vector<double> on_line = line(stage, times_[first + i], first);
    for (int age = 0; age < rates_.size(); ++age)
      weights(i, age) = (age == first + i ? 1 : 0) - on_line[age];
  }
  return weights;
}

void RateHistory::learn(int stage, const PerField& round_off) {
  const int n = rates_.size();
  // A field that is no more than round-off counts for nothing.
  constexpr double margin = 1e4;
  const PerField units = std::sqrt(rates_.product(0, 0)) + margin * round_off;
  Matrix products(n, n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      products(i, j) = (rates_.product(i, j) / (units * units)).sum();
  // Allowing for the noise of each rate keeps the weights small.
  const double floor = (round_off * round_off / (units * units)).sum();
  for (int i = 0; i < n; ++i)
    products(i, i) += products(i, i) * std::max(1e-12, 0.1 * noise_ * noise_) + floor;

  const Matrix basis = deviations(stage, 1);
  Matrix miss(n, 1);
  const std::vector<double> on_line = line(stage, times_[0], 1);
  for (int age = 0; age < n; ++age)
    miss(age, 0) = (age == 0 ? 1 : 0) - on_line[age];
  const Matrix moments = basis * products * miss;
  corrections_[stage] =
      least_squares(basis * products * basis.transposed(), {moments.row(0), moments.row(n - 1)}, 1e-12);
}

}  // namespace atwood
