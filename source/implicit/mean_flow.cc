#include "atwood/implicit/mean_flow.h"

#include "atwood/implicit/tuning.h"
#include "atwood/space/cell_modes.h"

namespace atwood {

void MeanFlow::renew(CondensedSystem& system) {
  const std::vector<Point>& directions = space_.mesh().periodic_directions();
  const Element& element = space_.element();
  const int n = static_cast<int>(directions.size());
  std::vector<Vector3> modes(element.polynomials(element.velocity_degree).cell.n_modes());
  responses_.assign(n, space_.make_state());
  inverse_ = Matrix(n, n);
  for (int j = 0; j < n; ++j) {
    const auto write_rows = [&](int b, Simd* rows) {
      const Batch& batch = space_.batch(b);
      std::fill(modes.begin(), modes.end(), Vector3{});
      modes[0] = Vector3::generate([&](int a) { return -directions[j][a] * batch.true_volume; });
      for (std::size_t i = 1; batch.curvature && i < modes.size(); ++i)
        modes[i] = batch.curvature->means[i] * modes[0];
      std::fill_n(rows, space_.layout().local_size(), Simd(0));
      VelocityExpansion(element).test(batch, modes.data(), rows);
    };
    system.correct(responses_[j], write_rows,
                   model_.options.has_drag ? tuning::darcy_reduction : tuning::newton_reduction);
    responses_[j].driving_force = directions[j];
    const Point mean = mean_velocity(responses_[j]);
    for (int i = 0; i < n; ++i)
      inverse_(i, j) = dot(directions[i], mean);
  }
  invert(inverse_.row(0), n, n);
}

void MeanFlow::hold(const Point& velocity, State& state) const {
  const std::vector<Point>& directions = space_.mesh().periodic_directions();
  const Point missing = velocity - mean_velocity(state);
  std::vector<State::Term> terms{{1, &state}};
  for (int j = 0; j < inverse_.n_rows(); ++j) {
    terms.push_back({0, &responses_[j]});
    for (int i = 0; i < inverse_.n_rows(); ++i)
      terms.back().factor += inverse_(j, i) * dot(directions[i], missing);
  }
  state.assign(terms);
}

Point MeanFlow::mean_velocity(const State& state) const {
  const Element& element = space_.element();
  std::vector<Vector3> modes(element.polynomials(element.velocity_degree).cell.n_modes());
  Vector3 sum{};
  for (int b = 0; b < space_.n_batches(); ++b) {
    const Batch& batch = space_.batch(b);
    VelocityExpansion(element).expand(batch, state.cells(b), modes.data());
    sum += batch.is_cell * batch.true_volume * batch.mean(modes.data(), static_cast<int>(modes.size()));
  }
  Point mean{reduce(sum[0]), reduce(sum[1]), reduce(sum[2])};
  space_.communicator().sum(mean.data(), mean.size());
  return 1 / space_.volume() * mean;
}

}  // namespace atwood
